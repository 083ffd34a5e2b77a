#!/bin/sh
# Installs the outside programs that are missing. Usage: install-tools.sh [PROGRAM:PACKAGE...], for further ones.
set -eu

missing=
# Verilator's models need g++ and make; ccache saves compiling its runtime again for every core.
for tool in iverilog:iverilog verilator:verilator g++:g++ make:make ccache:ccache yosys:yosys \
    clamscan:clamav yara:yara tclsh:tcl nextpnr-ice40:nextpnr-ice40 icepack:fpga-icestorm python3:python3 \
    chromium:chromium zstd:zstd lz4:lz4 xz:xz-utils bzip2:bzip2 "$@"; do
    command -v "${tool%%:*}" >/dev/null || missing="$missing ${tool#*:}"
done
# Debian's ghdl command is a wrapper, which may be there with no back end.
ghdl --version >/dev/null 2>&1 || missing="$missing ghdl"
# The libraries that the regex matchers are compared with. Hyperscan is for x86 only.
has_library() { PATH="$PATH:/sbin" ldconfig -p 2>/dev/null | grep -q "$1"; }
if command -v apt-get >/dev/null; then
    has_library libpcre2-8.so.0 || missing="$missing libpcre2-8-0"
    [ "$(uname -m)" != x86_64 ] || has_library libhs.so.5 || missing="$missing libhyperscan5"
fi
[ -n "$missing" ] || exit 0

as_root=
[ "$(id -u)" -eq 0 ] || as_root=sudo
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-sh}" >/dev/null; then
    echo "Install these with your package manager, and run again:$missing" >&2
    exit 3
fi

echo "Installing:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
