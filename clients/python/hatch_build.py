"""Puts the splitroute program into the wheel, as a command.

SPLITROUTE_WHEEL_PROGRAM names a program that is already built, and SPLITROUTE_WHEEL_PLATFORM its
platform, such as linux-amd64. Otherwise Go builds it for this machine. If that fails, the wheel
holds the client alone, and a file that says why.
"""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The Linux programs are static, so they need no C library. Go 1.26 needs macOS 12.
TAGS = {
    "linux-amd64": "manylinux2014_x86_64",
    "linux-arm64": "manylinux2014_aarch64",
    "darwin-amd64": "macosx_12_0_x86_64",
    "darwin-arm64": "macosx_12_0_arm64",
    "windows-amd64": "win_amd64",
}


class ProgramHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = Path(tempfile.mkdtemp())
        self._project = Path(self.root).resolve().parent.parent
        if self._has_go_source():
            build_data["force_include"][str(self._project / "LICENSE")] = "splitroute/LICENSE"
        if given := os.environ.get("SPLITROUTE_WHEEL_PROGRAM"):
            platform = os.environ.get("SPLITROUTE_WHEEL_PLATFORM")
            if platform not in TAGS:
                raise ValueError(
                    f"SPLITROUTE_WHEEL_PLATFORM must be one of {', '.join(TAGS)}, not {platform}"
                )
            program = self._folder / ("splitroute.exe" if platform.startswith("windows") else "splitroute")
            shutil.copyfile(given, program)
            program.chmod(0o755)
            build_data["tag"] = f"py3-none-{TAGS[platform]}"
        elif failure := self._compile():
            reason = self._folder / "no_program.txt"
            reason.write_text(failure, encoding="utf-8")
            self.app.display_warning(f"The wheel has the client alone: {failure}")
            build_data["force_include"][str(reason)] = f"splitroute/{reason.name}"
            return
        else:
            (program,) = self._folder.iterdir()
            build_data["tag"] = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
        build_data["pure_python"] = False
        build_data["shared_scripts"][str(program)] = program.name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._folder)

    def _has_go_source(self) -> bool:
        return (self._project / "cmd" / "splitroute").is_dir()

    def _compile(self) -> str | None:
        """Build the program, or return why not."""
        if not self._has_go_source():
            return "the Go source is not beside the Python source."
        if not shutil.which("go"):
            return "Go was not on the PATH."
        command = ["go", "build", "-ldflags=-s -w", "-o", str(self._folder), "./cmd/splitroute"]
        built = subprocess.run(command, cwd=self._project, capture_output=True, text=True, errors="replace")
        return f"go build failed:\n{built.stderr[-2000:]}" if built.returncode else None
