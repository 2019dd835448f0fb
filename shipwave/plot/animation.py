"""Frames to a GIF or an MP4 file."""

import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PIL import Image

from shipwave.core.errors import InputError
from shipwave.core.files import PathLike, atomic_write

# Pillow keeps every frame of a GIF until the end, at a byte a pixel.
MAX_GIF_PIXELS = 1_000_000_000


def save_animation(frames: Iterator[Image.Image], count: int, path: PathLike, frame_rate: float) -> None:
    first = next(frames)
    with atomic_write(path) as temporary:
        if temporary.suffix.lower() == ".mp4":
            _write_mp4(first, frames, temporary, frame_rate)
            return
        if count * first.width * first.height > MAX_GIF_PIXELS:
            raise InputError(
                f"{path} would have {count:,} frames of {first.width} × {first.height} pixels; the limit is "
                f"{MAX_GIF_PIXELS:,} in all. Lower dpi, draw one part or fewer times, or name an .mp4 file."
            )
        rest = map(_with_palette, frames)
        _with_palette(first).save(
            temporary, "gif", save_all=True, append_images=rest, duration=1000 / frame_rate, loop=0
        )


def _with_palette(frame: Image.Image) -> Image.Image:
    """Pillow's default choice of colours would drop the rare ones, which mark clipping."""
    return frame.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def _write_mp4(first: Image.Image, rest: Iterator[Image.Image], path: Path, frame_rate: float) -> None:
    command = [
        *(shutil.which("ffmpeg") or "ffmpeg", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24"),
        *("-s", f"{first.width}x{first.height}", "-r", f"{frame_rate:g}", "-i", "-"),
        # Common players need this pixel format, which needs even sides.
        *("-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-pix_fmt", "yuv420p", "-y", str(path)),
    ]
    with tempfile.TemporaryFile() as log:
        with (
            suppress(BrokenPipeError),
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as encoder,
        ):
            assert encoder.stdin is not None
            for frame in itertools.chain([first], rest):
                encoder.stdin.write(frame.tobytes())
        if encoder.wait() != 0:
            log.seek(0)
            raise OSError(f"ffmpeg failed: {log.read().decode(errors='replace').strip()[-400:]}")
