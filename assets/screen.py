#!/usr/bin/env python3
"""Makes assets/screen.png and assets/sheet.png, the README's pictures, by typing into the real program.

Usage: assets/screen.py [WALC]. It needs pyte, pillow and the DejaVu Sans Mono font.
"""

import fcntl
import os
import pty
import select
import shutil
import struct
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ASSETS = Path(__file__).resolve().parent
COLUMNS, ROWS, SHEET_ROWS = 80, 24, 27
LINES = [
    "nights = 5",
    "hotel = nights * $135",
    "total = hotel + $1140",
    "total / 2",
    "sin(pi/3)",
    "deriv(x/(x^2 + 1))",
]

FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 20, 12, 24, 16
INK, PAPER = "#d8dee9", "#161a22"


def picture(command: list[str], lines: list[str], rows: int) -> Image.Image:
    """What a terminal shows once these lines have been typed."""
    screen = pyte.Screen(COLUMNS, rows)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    fcntl.ioctl(ours, termios.TIOCSWINSZ, struct.pack("4H", rows, COLUMNS, 0, 0))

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
            command, stdin=theirs, stdout=theirs, env=environment, start_new_session=True
        ) as program:
            watch()
            for line in lines:
                os.write(ours, f"{line}\r".encode())
                watch()
            program.terminate()
    return paint(screen)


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
    with tempfile.TemporaryDirectory() as folder:
        sheet = shutil.copy(ASSETS / "sheets/trip.sheet", folder)
        images = {"screen": picture([walc], LINES, ROWS), "sheet": picture([walc, sheet], [], SHEET_ROWS)}
        for name, image in images.items():
            image.quantize(128, dither=Image.Dither.NONE).save(ASSETS / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
