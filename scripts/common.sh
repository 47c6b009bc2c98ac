# What the scripts share: the Debian and Ubuntu packages, and the way to build. Progress goes to
# standard error, which leaves standard output to the program.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

build_packages=(g++ cmake ninja-build
  libtbb-dev libeigen3-dev libpcg-cpp-dev libboost-dev
  libcli11-dev libtomlplusplus-dev nlohmann-json3-dev libfmt-dev tao-pegtl-dev)
# Without a font of the widths of Arial, a report is laid out in a wider one.
test_packages=(fonts-liberation clang libboost-test-dev chromium gfortran libopenmpi-dev openmpi-bin pkg-config)
lint_packages=(clang-format clang-tidy python3-venv)
deb_packages=(dpkg-dev file libopenmpi-dev)
deb_check_packages=(g++-aarch64-linux-gnu git qemu-user)

say() { echo "$*" >&2; }

os_release=/etc/os-release
supported_releases="Debian 12 or later, or Ubuntu 24.04 or later"

# release FIELD prints a field of os-release.
# shellcheck disable=SC1090
release() ([[ ! -r $os_release ]] || source "$os_release" && echo "${!1-}")

# Older ones have no toml++ package, among others. Debian's testing has no number.
release_is_too_old() {
  case $(release ID):$(release VERSION_ID) in
    debian:[0-9] | debian:1[01] | ubuntu:1?.* | ubuntu:2[0-3].*) true ;;
    *) [[ $(release UBUNTU_CODENAME) =~ ^(bionic|focal|jammy)$ ]] ;; # Ubuntu's derivatives
  esac
}

# Ubuntu's chromium is a stub for a snap, which cannot read the tests' files in /tmp. This sets
# LINDLEY_BROWSER, which CMake reads.
find_browser_on_ubuntu() {
  export LINDLEY_BROWSER=${LINDLEY_BROWSER:-$(command -v google-chrome || true)}
  [[ -z $LINDLEY_BROWSER ]] || return 0
  say "One test opens the reports in a browser, and Ubuntu's chromium is only a stub for a snap."
  say "Install Google Chrome, or set LINDLEY_BROWSER to the path of a Chromium that is no snap,"
  say "or set LINDLEY_BROWSER=OFF to go without that test."
  return 1
}

# install_missing PACKAGE...
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian or Ubuntu. Assuming that you have the equivalents of: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    if [[ $package == chromium && "$(release ID) $(release ID_LIKE)" == *ubuntu* ]] &&
      ! release_is_too_old; then
      find_browser_on_ubuntu || return
      continue
    fi
    [[ $(dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if release_is_too_old; then
    say "The scripts need $supported_releases, and this is $(release PRETTY_NAME)."
    say "These packages are missing: ${missing[*]}"
    say "To build with your own copies of the libraries, see docs/install.md."
    return 1
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "Installing the missing packages: ${missing[*]}"
  "${as_root[@]}" apt-get update >&2
  if ! apt-get install --simulate --no-install-recommends "${missing[@]}" >/dev/null; then
    say "$(release PRETTY_NAME) does not offer all of: ${missing[*]}"
    say "The scripts need $supported_releases, with Ubuntu's universe repository."
    return 1
  fi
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
