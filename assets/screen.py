#!/usr/bin/env python3
"""Makes assets/screen.gif, the README's picture, by typing into the real program.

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
from collections.abc import Iterator
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ASSETS = Path(__file__).resolve().parent
COLUMNS, ROWS = 80, 18
ENTER, AMEND, UP, HOME, DELETE = "\r", "\x05", "\x1b[A", "\x1b[H", "\x1b[3~"
# The keys of each scene, and how many milliseconds its last frame stays.
SCENES: list[tuple[list[str], int]] = [
    ([*"8 =area", ENTER], 500),
    ([*"area SQRT"], 1200),
    ([ENTER], 1500),
    ([*"3 *"], 1200),
    ([ENTER, *"60 mph to km/h", ENTER], 1500),
    ([AMEND, UP, UP, UP], 900),
    ([HOME, DELETE, *"50"], 2500),
    ([ENTER], 3000),
]
KEY_MILLISECONDS = 120

FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 20, 12, 24, 16
INK, PAPER = "#d8dee9", "#161a22"


def film(walc: str) -> Iterator[tuple[Image.Image, int]]:
    """What a terminal shows after each key, and for how many milliseconds."""
    screen = pyte.Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    fcntl.ioctl(ours, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))

    def watch() -> None:
        patience = 2.0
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
            for keys, pause in SCENES:
                for count, key in enumerate(keys, 1):
                    os.write(ours, key.encode())
                    watch()
                    yield paint(screen), pause if count == len(keys) else KEY_MILLISECONDS
            program.terminate()


def paint(screen: pyte.Screen, ink: str = INK, paper: str = PAPER) -> Image.Image:
    size = (screen.columns * CELL_WIDTH + 2 * MARGIN, screen.lines * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, paper)
    draw = ImageDraw.Draw(image)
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
    pictures, durations = zip(*film(walc))
    # With one palette, a frame needs to hold only what has changed.
    sheet = Image.new("RGB", (pictures[0].width, pictures[0].height * len(pictures)))
    for index, picture in enumerate(pictures):
        sheet.paste(picture, (0, picture.height * index))
    palette = sheet.quantize(128, Image.Quantize.MAXCOVERAGE)
    frames = [picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures]
    frames[0].save(
        ASSETS / "screen.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


if __name__ == "__main__":
    main()
