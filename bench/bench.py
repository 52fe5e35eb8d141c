"""Times stereofuse beside its peers, on footage that it makes and keeps in the build folder."""

import argparse
import itertools
import shlex
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from dng import write_dng
from studio import time_previews
from timing import Command, compare, run

FFMPEG = ["ffmpeg", "-v", "error", "-y"]
EYES = ("left", "right")
X264 = ["--codec", "h264", "--preset", "veryfast", "--crf", 20]
COLOUR_ONLY = ["--sync", "off", "--align", "off"]


@dataclass(frozen=True)
class Bench:
    program: Path
    folder: Path
    rounds: int

    def stereofuse(self, *arguments: object) -> Command:
        return [self.program, *arguments, "--quiet", "--overwrite"]

    def make(self, name: str, command: Callable[[str], Command]) -> str:
        """Makes a file with `command(its name)` unless an earlier run did."""
        if not (self.folder / name).exists():
            run(command(f"unfinished-{name}"), self.folder)
            (self.folder / f"unfinished-{name}").rename(self.folder / name)
        return name

    def compare(self, title: str, commands: dict[str, Command]) -> None:
        compare(title, commands, self.folder, self.rounds)

    def time_in_library(self, names: str) -> None:
        """Repeated, as a first call pays for fresh memory and can take twice as long."""
        options = [f"--benchmark_filter={names}", "--benchmark_repetitions=9", "--benchmark_display_aggregates_only"]
        subprocess.run([self.folder / "library_bench", *options], check=True)


def grainy(bench: Bench, name: str, clip: str, seed: int) -> str:
    """With grain, the sample decodes as slowly as real footage."""
    return bench.make(name, lambda file: [
        *FFMPEG, "-i", clip, "-vf", f"noise=alls=7:allf=t:all_seed={seed}", "-preset", "veryfast", "-crf", 21, "-c:a", "copy", file])


def stacking(pair: list[str]) -> Command:
    return [*FFMPEG, "-i", pair[0], "-i", pair[1], "-frames", 150, "-an", "-lavfi", "hstack", "-preset", "veryfast", "-crf", 20, "peer.mkv"]


def camera_pair(bench: Bench) -> list[str]:
    """Five seconds of the sample at 1080p."""
    if not (bench.folder / "clean/right.mp4").exists():
        run(bench.stereofuse("sample", "clean", "--size", "1920x1080", "--frames", 150), bench.folder)
    return [grainy(bench, f"{eye}.mp4", f"clean/{eye}.mp4", seed) for seed, eye in enumerate(EYES, 1)]


def knocked_pair(bench: Bench) -> list[str]:
    """The same with the right camera rolled, zoomed and shifted."""
    left, right = camera_pair(bench)
    knocked = bench.make("knocked.mp4", lambda name: [
        *FFMPEG, "-i", right, "-vf", "rotate=0.015,crop=1824:1026:48:12,scale=1920:1080",
        "-preset", "veryfast", "-crf", 21, "-c:a", "copy", name])
    return [left, knocked]


def looped(bench: Bench, clips: list[str], times: int) -> list[str]:
    return [
        bench.make(f"{times}x-{clip}", lambda name: [*FFMPEG, "-stream_loop", times - 1, "-i", clip, "-c", "copy", name])
        for clip in clips
    ]


def write_look(file: Path, size: int = 33) -> None:
    levels = [step / (size - 1) for step in range(size)]
    nodes = (f"{r**1.1:.6f} {0.9 * g + 0.1 * r:.6f} {b**0.9:.6f}" for b, g, r in itertools.product(levels, repeat=3))
    file.write_text("\n".join([f"LUT_3D_SIZE {size}", *nodes, ""]))


def beside_ffmpeg(
    bench: Bench, title: str, pair: list[str], flags: Command, each: str = "null", pixels: str = "yuv420p"
) -> None:
    """`match` beside ffmpeg's plain stacking and its fixed LUT. ffmpeg takes each view through `each`."""
    write_look(bench.folder / "look.cube")
    ffmpeg = [*FFMPEG, "-i", pair[0], "-i", pair[1], "-an", "-strict", -1, "-lavfi"]

    def stacked(correction: str) -> str:
        return f"[0]{each}[l];[1]{each},{correction}[r];[l][r]hstack"

    ours = ["match", *pair, *flags, "-o"]
    bench.compare(f"{title}, to H.264", {
        "ffmpeg hstack": [*ffmpeg, stacked("null"), "-preset", "veryfast", "-crf", 20, "peer.mkv"],
        "stereofuse match": bench.stereofuse(*ours, "out.mkv", "--audio", "none", *X264),
    })
    bench.compare(f"{title}, to a pipe", {
        "stereofuse match": bench.stereofuse(*ours, "-"),
        "ffmpeg lut3d and hstack": [*ffmpeg, stacked(f"lut3d=look.cube,format={pixels}"), "-f", "yuv4mpegpipe", "-"],
    })


def colour(bench: Bench) -> None:
    """Colour matching of the commonest footage."""
    beside_ffmpeg(bench, "Two 1080p views, 150 frames", camera_pair(bench), COLOUR_ONLY)


def half(bench: Bench) -> None:
    """The same, squeezed for a TV."""
    flags = [*COLOUR_ONLY, "--layout", "half-sbs"]
    beside_ffmpeg(bench, "Half side by side, 150 frames", camera_pair(bench), flags, each="scale=960:1080")


def aligned(bench: Bench) -> None:
    """The same from a knocked rig, which ffmpeg leaves as it is."""
    beside_ffmpeg(bench, "Aligned, 150 frames", knocked_pair(bench), ["--sync", "off"])


def rough(bench: Bench) -> None:
    """The default job on footage that needs every stage, and the same with its offset given."""
    if not (bench.folder / "rough/right.mp4").exists():
        run(bench.stereofuse("sample", "rough", "--rough", "--size", "1920x1080"), bench.folder)
    pair = [grainy(bench, f"rough-{eye}.mp4", f"rough/{eye}.mp4", seed) for seed, eye in enumerate(EYES, 1)]
    job = ["match", *pair, "--frames", 150, "-o", "out.mkv", "--audio", "none", *X264]
    bench.compare("The rough sample at 1080p, 150 frames, to H.264", {
        "ffmpeg hstack": stacking(pair),
        "aligned and matched locally": bench.stereofuse(*job, "--sync", 12),
        "retimed as well": bench.stereofuse(*job, "--sync", 12.4),
        "synced over the whole take too": bench.stereofuse(*job),
    })


def views(bench: Bench) -> None:
    """Rows of up to eight cameras, each of which shares 62% of its picture with the next."""
    wall = bench.make("wall.mp4", lambda name: [*FFMPEG, "-i", camera_pair(bench)[0], "-frames", 60, "-an", "-s", "2400x1350", "-preset", "veryfast", name])
    cameras = [
        bench.make(f"camera{index}.mp4", lambda name: [
            *FFMPEG, "-i", wall, "-vf", f"crop=640:360:{index % 8 * 243}:{990 - index // 8 * 136},eq=gamma_r={1 + index % 3 / 10}",
            "-preset", "veryfast", name])
        for index in range(32)
    ]
    bench.compare("Views of 640x360, 60 frames, into a grid", {
        f"{count} views": bench.stereofuse("match", *cameras[:count], "--sync", "off", "--layout", "grid", "--preset", "ultrafast", "-o", "out.mkv")
        for count in (4, 8, 16, 32)
    })


def deep(bench: Bench) -> None:
    """Colour matching in 4K and 10 bits."""
    pair = [
        bench.make(f"4k-{clip}", lambda name: [
            *FFMPEG, "-i", clip, "-frames", 60, "-an", "-vf", "scale=3840:2160,format=yuv420p10le",
            "-preset", "veryfast", "-crf", 21, name])
        for clip in camera_pair(bench)
    ]
    beside_ffmpeg(bench, "Two 4K 10-bit views, 60 frames", pair, COLOUR_ONLY, pixels="yuv420p10le")


def fisheye_pair(bench: Bench, size: str, frames: int) -> list[str]:
    """The sample inside circles of 180 degrees, with the right camera knocked."""
    side = size.split("x")[1]
    lens = f"v360=hequirect:fisheye:h_fov=180:v_fov=180:w={side}:h={side}"
    surround = f"color=s={side}x{side}:d=0.04,format=yuva420p,geq=16:128:128:a='255*gt(hypot(X-W/2,Y-H/2),W/2)'"
    return [
        bench.make(f"fisheye-{size}-{clip}", lambda name: [
            *FFMPEG, "-i", clip, "-frames", frames, "-an",
            "-lavfi", f"{lens}:{knock}[view];{surround}[black];[view][black]overlay,pad={size.replace('x', ':')}:-1:-1",
            "-preset", "veryfast", "-crf", 21, name])
        for clip, knock in zip(camera_pair(bench), ("roll=0", "roll=1:pitch=1"))
    ]


def lenses(bench: Bench) -> None:
    """Fisheyes to VR180 beside ffmpeg's v360, which neither aligns nor matches them."""
    job = ["--lens", "fisheye:180", "--projection", "vr180", "--sync", "off", "-o", "-"]
    left, right = fisheye_pair(bench, "3840x2160", 150)
    each = "crop=ih:ih,v360=fisheye:hequirect:ih_fov=180:iv_fov=180:interp=cubic:w=2160:h=2160"
    bench.compare("Two 4K fisheyes, 150 frames, to a pipe", {
        "stereofuse match": bench.stereofuse("match", left, right, *job),
        "ffmpeg v360 and hstack": [
            *FFMPEG, "-i", left, "-i", right, "-lavfi", f"[0]{each}[l];[1]{each}[r];[l][r]hstack", "-f", "yuv4mpegpipe", "-"],
    })
    compare("Two 8K fisheyes, 45 frames, to a pipe", {
        "stereofuse match": bench.stereofuse("match", *fisheye_pair(bench, "7680x4320", 45), *job),
    }, bench.folder, rounds=1)


def lut(bench: Bench) -> None:
    """A 33-point LUT beside ffmpeg's lut3d."""
    clip = camera_pair(bench)[0]
    write_look(bench.folder / "look.cube")
    bench.compare("One 1080p view, 150 frames, to a pipe", {
        "stereofuse grade --lut": bench.stereofuse("grade", clip, "--lut", "look.cube", "-o", "-"),
        "ffmpeg lut3d": [*FFMPEG, "-i", clip, "-vf", "lut3d=look.cube,format=yuv420p", "-f", "yuv4mpegpipe", "-"],
    })


def length(bench: Bench) -> None:
    """Time and memory at ten times the length."""
    pair = camera_pair(bench)
    bench.compare("Two 1080p views to a pipe", {
        f"{150 * times} frames": bench.stereofuse("match", *looped(bench, pair, times), *COLOUR_ONLY, "-o", "-")
        for times in (1, 10)
    })


def knocked_minute(bench: Bench) -> list[str]:
    """A minute of footage from a knocked rig, whose right camera starts 0.3 of a frame late."""
    # Looped audio would repeat, and so say nothing of the offset.
    audio = "anoisesrc=d=61:seed=1,volume='random(0)':eval=frame"
    return [
        bench.make(f"minute-{clip}", lambda name: [
            *FFMPEG, "-stream_loop", 11, "-i", clip, "-f", "lavfi", "-i", f"{audio},atrim=start={late},asetpts=PTS-STARTPTS",
            "-map", "0:v", "-map", 1, "-c:v", "copy", "-t", 60, name])
        for clip, late in zip(knocked_pair(bench), (0, 0.01))
    ]


def geometry(bench: Bench) -> None:
    """What sync, retiming and alignment add."""
    job = ["match", *knocked_minute(bench), "-o", "out.mkv", *X264]
    compare("A minute of two 1080p views, to H.264", {
        "colour alone": bench.stereofuse(*job, *COLOUR_ONLY),
        "with sync, retiming and alignment": bench.stereofuse(*job),
    }, bench.folder, rounds=1)


def check(bench: Bench) -> None:
    """Checking beside decoding alone, and its memory at four times the length."""
    pair = camera_pair(bench)
    video = bench.make("matched.mkv", lambda name: bench.stereofuse("match", *pair, "-o", name, *X264))
    # The pair's colours differ, and a defect would end the run.
    job = ["check", "--max-colour", 100]
    decode = ["-an", "-f", "null", "-"]
    for times in (1, 4):
        left, right, packed = looped(bench, [*pair, video], times)
        # A loop fits itself at many offsets, so a search for the start would read it all once more.
        sync = ["--sync", "auto" if times == 1 else "off"]
        bench.compare(f"Two 1080p views, {150 * times} frames", {
            "ffmpeg decoding": [*FFMPEG, "-i", left, "-i", right, "-map", "0:v", "-map", "1:v", *decode],
            "stereofuse check": bench.stereofuse(*job, *sync, left, right),
        })
        bench.compare(f"The video that match made of them, {150 * times} frames", {
            "ffmpeg decoding": [*FFMPEG, "-i", packed, *decode],
            "stereofuse check": bench.stereofuse(*job, packed),
        })


def batch(bench: Bench) -> None:
    """A batch beside its takes one by one, the cost of segments, and a dry run of 10,000 files."""
    pair = camera_pair(bench)
    takes = [f"take{number}" for number in range(3)]
    for folder, names in (("shoot", takes), ("many", map(str, range(5000)))):
        (bench.folder / folder).mkdir(exist_ok=True)
        for name, (eye, clip) in itertools.product(names, zip(EYES, pair)):
            if not (link := bench.folder / folder / f"{name}_{eye}.mp4").is_symlink():
                link.symlink_to(f"../{clip}")

    def afresh(*commands: Command) -> Command:
        lines = [shlex.join(map(str, command)) for command in commands]
        return ["sh", "-c", " && ".join(["rm -rf videos", "mkdir videos", *lines])]

    bench.compare("Three takes of two 1080p views, 150 frames each, to H.264 with reports", {
        "match, one by one": afresh(*(
            bench.stereofuse("match", *(f"shoot/{take}_{eye}.mp4" for eye in EYES), "-o", f"videos/{take}.mkv",
                             "--report", f"videos/{take}.html", *X264)
            for take in takes)),
        "batch": afresh(bench.stereofuse("batch", "shoot", "-o", "videos", *X264)),
    })
    bench.compare("10,000 files, paired by name", {
        "batch --dry-run": bench.stereofuse("batch", "many", "-o", "none", "--dry-run"),
    })
    job = ["batch", *(f"minute/{eye}.mp4" for eye in EYES), "-o", "videos", "--target", "tv"]
    (bench.folder / "minute").mkdir(exist_ok=True)
    for eye, clip in zip(EYES, knocked_minute(bench)):
        (bench.folder / f"minute/{eye}.mp4").unlink(missing_ok=True)
        (bench.folder / f"minute/{eye}.mp4").symlink_to(f"../{clip}")
    compare("A minute of two 1080p views, for TV", {
        "in one pass": afresh(bench.stereofuse(*job)),
        "solved, in two segments, joined": afresh(bench.stereofuse(*job, "--segment", 30)),
    }, bench.folder, rounds=1)


def large_dng(bench: Bench) -> Path:
    width, height = 6000, 4000
    if not (dng := bench.folder / "photo.dng").exists():
        scene = f"mandelbrot=s=1500x1000,scale={width}:{height},format=gray,noise=alls=12,format=gray16le"
        mosaic = bench.make("mosaic.bin", lambda name: [*FFMPEG, "-f", "lavfi", "-i", scene, "-frames", 1, "-f", "rawvideo", name])
        write_dng(dng, (bench.folder / mosaic).read_bytes(), width, height)
    return dng


def raw(bench: Bench) -> None:
    """Developing at default quality beside LibRaw's AHD."""
    dng = large_dng(bench)
    bench.compare("A 24-megapixel DNG to 16-bit TIFF", {
        "dcraw_emu -q 3": ["dcraw_emu", "-q", 3, "-w", "-W", "-6", "-T", "-Z", "peer.tif", dng],
        "stereofuse develop": bench.stereofuse("develop", dng, "-o", "out.tif"),
    })


def fusion(bench: Bench) -> None:
    """Fusing a video beside a plain transcode, a large still, and our SURF beside OpenCV's SIFT."""
    left, right = camera_pair(bench)
    small = bench.make("small.mp4", lambda name: [*FFMPEG, "-i", left, "-s", "960x540", "-c:a", "copy", name])
    mono, tele = (
        bench.make(f"{kind}.mp4", lambda name: [*FFMPEG, "-i", right, "-vf", change, "-preset", "veryfast", "-c:a", "copy", name])
        for kind, change in (("mono", "hue=s=0"), ("tele", "crop=960:540"))
    )
    bench.compare("A 1080p detail clip, 150 frames, to H.264", {
        "ffmpeg transcode": [*FFMPEG, "-i", right, "-preset", "veryfast", "-crf", 20, "-c:a", "copy", "peer.mkv"],
        "stereofuse fuse": bench.stereofuse("fuse", "--detail", right, "--colour", small, "-o", "out.mkv", *X264),
        "with a mono detail clip": bench.stereofuse("fuse", mono, small, "-o", "out.mkv", *X264),
        "tele into wide": bench.stereofuse("fuse", tele, small, "--frame", "colour", "--scale", 2, "-o", "out.mkv", *X264),
    })
    detail, colour_still = (
        bench.make(f"{clip}.jpg", lambda name: [*FFMPEG, "-i", clip, "-s", "4624x2600", "-frames", 1, "-q:v", 2, name])
        for clip in (right, left)
    )
    bench.compare("Two 12-megapixel stills", {
        "stereofuse fuse": bench.stereofuse("fuse", "--detail", detail, "--colour", colour_still, "-o", "out.jpg"),
    })
    bench.time_in_library("surf|sift")


def depth(bench: Bench) -> None:
    """A change of depth beside plain stacking, on a short and a long take, and our matcher beside OpenCV's."""
    pair = camera_pair(bench)
    job = ["-o", "out.mkv", "--audio", "none", *X264]
    bench.compare("Two 1080p views, 150 frames, to H.264", {
        "ffmpeg hstack": stacking(pair),
        "match --depth-scale 0.5": bench.stereofuse("match", *pair, "--depth-scale", 0.5, *job),
        "match --depth-scale auto": bench.stereofuse("match", *pair, "--depth-scale", "auto", "--parallax", "0.5,1", *job),
        "0.5, twice as long": bench.stereofuse("match", *looped(bench, pair, 2), "--depth-scale", 0.5, *job),
    })
    bench.time_in_library("disparity|sgbm")


def studio(bench: Bench) -> None:
    """How soon a control's change is seen."""
    write_look(bench.folder / "look.cube")
    time_previews(bench.program, bench.folder, knocked_pair(bench), large_dng(bench).name, "look.cube")


BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (colour, half, aligned, rough, views, deep, lenses, lut, length, geometry, check, batch, raw, fusion, depth, studio)
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="any of " + ", ".join(BENCHMARKS))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--program", type=Path, default=Path("build/stereofuse"))
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error("no such benchmark: " + ", ".join(sorted(unknown)))
    program = options.program.resolve()
    bench = Bench(program, program.parent / "bench", options.rounds)
    bench.folder.mkdir(exist_ok=True)
    for name in options.names or BENCHMARKS:
        BENCHMARKS[name](bench)


if __name__ == "__main__":
    main()
