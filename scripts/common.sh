# What the scripts share: the Debian and Ubuntu packages, and the way to build. Progress goes to
# standard error, which leaves standard output to the program.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

build_packages=(g++ cmake ninja-build
  libtbb-dev libeigen3-dev libpcg-cpp-dev libboost-dev
  libcli11-dev libtomlplusplus-dev nlohmann-json3-dev libfmt-dev tao-pegtl-dev)
test_packages=(libboost-test-dev chromium gfortran libopenmpi-dev openmpi-bin pkg-config)
lint_packages=(clang-format clang-tidy python3-venv)
deb_packages=(dpkg-dev file libopenmpi-dev)
deb_check_packages=(clang g++-aarch64-linux-gnu git qemu-user)

say() { echo "$*" >&2; }

# install_missing PACKAGE...
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian or Ubuntu. Assuming that you have the equivalents of: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "Installing the missing packages: ${missing[*]}"
  "${as_root[@]}" apt-get update >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}" >&2
}

# configure PRESET [CMAKE_ARGUMENT...] sets up build-PRESET, and leaves build/ to the user.
configure() { cmake -S "$root" --log-level=WARNING --preset "$@" >&2; }

# build PRESET [CMAKE_ARGUMENT...]
build() { cmake --build "$root/build-$1" --parallel "$jobs" "${@:2}" >&2; }

# install_python FOLDER REQUIREMENTS keeps a virtual environment up to date with a list from PyPI.
install_python() {
  cmp --silent "$2" "$1/requirements.txt" && return
  say "Installing into $1: $(grep -v '^#' "$2" | xargs)"
  python3 -m venv "$1"
  "$1/bin/python" -m pip install --quiet --no-compile --requirement "$2" >&2
  cp "$2" "$1/requirements.txt"
}
