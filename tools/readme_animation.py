"""Draw the README's animation, in which a slider takes the pond across its Hopf point."""

import base64
import io

import numpy as np
from PIL import Image

import foodweb_kit as fw
from tools import ROOT
from tools.book_front import opening_pond

TARGET = ROOT / "docs" / "hopf.gif"

# The values of K, on both sides of the Hopf point at 7/3. They are shown rising, then falling.
CAPACITIES = np.linspace(1.4, 3.8, 25).round(1)

# These are choices: brisk enough to read as a drag, with a rest at each end.
FRAME_MILLISECONDS = 120
REST_MILLISECONDS = 1200

# Enough for the smooth edges of text and curves. Each colour more makes the file larger.
COLOURS = 96


def picture_at(explorer: "fw.Explorer", capacity: float) -> Image.Image:
    """The explorer's own still, with its slider, at the size at which a notebook shows it."""
    explorer.set(K=capacity)
    data, metadata = explorer._still().output()
    picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    picture.thumbnail((metadata["image/png"]["width"], picture.height), Image.Resampling.LANCZOS)
    return picture


def main() -> None:
    views = [("bifurcation", "P"), "phase"]
    explorer = fw.explore(opening_pond(), {"K": (0.5, 4)}, views=views, until=200)
    pictures = [picture_at(explorer, float(capacity)) for capacity in CAPACITIES]
    # With one palette for all, the file need hold only what changes from frame to frame.
    palette = pictures[-1].quantize(COLOURS, method=Image.Quantize.MAXCOVERAGE)
    rising = [each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures]
    first, *others = rising[:-1] + rising[:0:-1]
    one_way = [REST_MILLISECONDS] + [FRAME_MILLISECONDS] * (len(rising) - 2)
    first.save(TARGET, save_all=True, append_images=others, duration=2 * one_way, loop=0)
    print(f"Wrote {TARGET}, {TARGET.stat().st_size // 1000} kB.")


if __name__ == "__main__":
    main()
