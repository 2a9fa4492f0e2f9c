#!/usr/bin/env walc
$0 :a  $1 :b  $2 :c
$b 2 ^  4 $a * $c * -  sqrt :root
0 $b - $root +  2 $a * / .
0 $b - $root -  2 $a * / .
