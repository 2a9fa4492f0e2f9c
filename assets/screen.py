#!/usr/bin/env python3
"""Makes assets/screen.png, the README's picture, by typing into the real program.

Usage: assets/screen.py [WALC]. It needs pyte, pillow and the DejaVu Sans Mono font.
"""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ASSETS = Path(__file__).resolve().parent
COLUMNS, ROWS = 96, 22
LINES = [
    "0.045 =rate",
    "{ : * } =square",
    "12.5 3 STO",
    "2 200 **",
    "[[2 1] [1 5]] INVERSE",
    "1+2i 3-1i *",
    "[3 1 4 1 5] MEAN",
    "5_km 300_m +",
    "1 3 / 1 4 / +",
    "2 SQRT",
    "0.1 0.2 +",
    "3 4 + 5 *",
]
TYPED = "square 1 rate + *"

FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 28, 17, 33, 28
INK, PAPER = "#d8dee9", "#161a22"


def photograph(walc: str) -> pyte.Screen:
    """What a terminal shows once the lines are entered and the last one is typed."""
    screen = pyte.Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    fcntl.ioctl(ours, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))

    def watch() -> None:
        patience = 10.0
        while select.select([ours], [], [], patience)[0]:
            stream.feed(os.read(ours, 1 << 16))
            patience = 0.5

    with tempfile.TemporaryDirectory() as home:
        config = Path(home, "walc", "config.ron")
        config.parent.mkdir()
        config.write_text('(theme: "dark")')
        environment = {"HOME": home, "XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home}
        with subprocess.Popen(
            [walc], stdin=theirs, stdout=theirs, env=environment, start_new_session=True
        ) as program:
            watch()
            for keys in [line + "\r" for line in LINES] + [TYPED]:
                os.write(ours, keys.encode())
                watch()
            program.terminate()
    return screen


def paint(screen: pyte.Screen, ink: str = INK, paper: str = PAPER) -> Image.Image:
    size = (screen.columns * CELL_WIDTH + 2 * MARGIN, screen.lines * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGBA", size)
    draw = ImageDraw.Draw(image)
    draw.rounded_rectangle((0, 0, *size), radius=MARGIN // 2, fill=paper)
    regular = ImageFont.truetype("DejaVuSansMono.ttf", FONT_SIZE)
    bold = ImageFont.truetype("DejaVuSansMono-Bold.ttf", FONT_SIZE)

    def corner(column: int, row: int) -> tuple[int, int]:
        return MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT

    for row in range(screen.lines):
        for column in range(screen.columns):
            cell, (x, y) = screen.buffer[row][column], corner(column, row)
            front = ink if cell.fg == "default" else f"#{cell.fg}"
            back = paper if cell.bg == "default" else f"#{cell.bg}"
            if cell.reverse:
                front, back = back, front
            if back != paper:
                draw.rectangle((x, y, x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1), fill=back)
            draw.text((x, y), cell.data, font=bold if cell.bold else regular, fill=front)
            if cell.strikethrough:
                middle = y + CELL_HEIGHT // 2
                draw.line((x, middle, x + CELL_WIDTH, middle), fill=front, width=2)
    if not screen.cursor.hidden:
        x, y = corner(screen.cursor.x, screen.cursor.y)
        draw.rectangle((x + 1, y + 2, x + 3, y + CELL_HEIGHT - 2), fill=ink)
    return image


def main() -> None:
    walc = sys.argv[1] if len(sys.argv) > 1 else str(ASSETS.parent / "target/release/walc")
    paint(photograph(walc)).save(ASSETS / "screen.png", optimize=True)


if __name__ == "__main__":
    main()
