"""An author's picture, made small enough to go into every notebook and page."""

import io
import warnings
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files.disk import MEGABYTE, read_bytes

SIZE_LIMIT, MOST_PIXELS = 10 * MEGABYTE, 50_000_000

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF")
_LONGEST_SIDE = 1400  # pixels
_SMALL = 150_000  # bytes


def read_picture(path: Path) -> bytes:
    """A PNG or a JPEG of the picture at `path`, upright, on white, and without what a camera notes about it."""
    from PIL import Image, ImageOps

    data = read_bytes(path, limit=SIZE_LIMIT)
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=_FORMATS) as opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            opened.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            upright = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError(f"{path} has more than {MOST_PIXELS // 10**6} million pixels. Save it smaller.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{path} cannot be read as a picture. Save it as PNG or JPEG.") from None
    image = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright).convert("RGB")
    drawing, photograph = io.BytesIO(), io.BytesIO()
    image.save(drawing, "png")
    if drawing.tell() <= _SMALL:
        return drawing.getvalue()
    image.save(photograph, "jpeg", quality=85)
    return min(drawing.getvalue(), photograph.getvalue(), key=len)
