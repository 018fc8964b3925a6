#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing. With --dev, those for `make check` too.
set -eu

packages="build-essential pkg-config libgsl-dev libsqlite3-dev zlib1g-dev libcunit1-dev gnuplot-nox
    ocl-icd-opencl-dev pocl-opencl-icd python3-venv"
if [ "${1:-}" = --dev ]; then
    packages="$packages clang clang-format clang-tidy libclang-rt-dev oclgrind libopenmpi-dev openmpi-bin git
        man-db locales procps"
    if [ "$(uname -m)" = x86_64 ]; then
        packages="$packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    fi
fi

if ! command -v apt-get >/dev/null; then
    echo "This system has no apt-get. Install the equivalents of these, and run make:" $packages >&2
    exit 1
fi

missing=
for package in $packages; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing$missing"
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
