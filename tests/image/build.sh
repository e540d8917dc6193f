#!/bin/sh
# Builds the Dockerfile with buildah, as `bellcross`, with no Docker engine and no image registry.
# Each base image gets a stand-in: the same Debian release from debootstrap, with Debian's Python.
# They live in a store of their own under build/image, so they can never pass for the real ones.
set -eu
cd "$(dirname "$0")/../.."
python=$1
work=$PWD/build/image

fail() {
    echo "make test-image: $*" >&2
    exit 1
}
[ "$(id -u)" = 0 ] || fail "debootstrap and network namespaces need root"
command -v apt-get >/dev/null || fail "this needs Debian or Ubuntu"

missing=
command -v buildah >/dev/null || missing="$missing buildah"
command -v debootstrap >/dev/null || missing="$missing debootstrap"
command -v ip >/dev/null || missing="$missing iproute2"
[ -e /usr/share/keyrings/debian-archive-keyring.gpg ] || missing="$missing debian-archive-keyring"
# shellcheck disable=SC2016
mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1; }
if [ -n "$missing" ] || [ -z "$(mirror)" ]; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
fi

full=$(awk '$1 == "FROM" { print $2 }' Dockerfile | head -n 1)
slim=$(awk '$1 == "FROM" { print $2 }' Dockerfile | tail -n 1)
release=${full##*-}
version=${full#python:}
version=${version%%-*}

mkdir -p "$work/debs"
printf '[storage]\ndriver = "vfs"\ngraphroot = "%s"\nrunroot = "%s"\n' \
    "$work/store" "$work/run" >"$work/storage.conf"
export CONTAINERS_STORAGE_CONF="$work/storage.conf" BUILDAH_ISOLATION=chroot

stand_in() {
    buildah inspect --type image "$1" >/dev/null 2>&1 && return
    echo "making a stand-in for $1"
    container=$(buildah from scratch)
    # With no Debian source in apt, as on Ubuntu, debootstrap uses its own default mirror.
    # Its mounts end with the mount namespace, even if it is interrupted.
    # shellcheck disable=SC2046
    unshare --mount debootstrap --variant=minbase --include="$2" --cache-dir="$work/debs" \
        "$release" "$(buildah mount "$container")" $(mirror) >"$work/debootstrap.log" 2>&1 ||
        fail "debootstrap failed: $(tail -n 5 "$work/debootstrap.log")"
    buildah config --env PATH=/usr/local/bin:/usr/local/sbin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
    buildah commit --quiet --rm --format docker "$container" "$1" >/dev/null
}
buildah rm --all >/dev/null
stand_in "$slim" python3,python3-venv
stand_in "$full" python3,python3-venv,python3-dev,gcc,libc6-dev

# The build gets its packages from a folder, so it needs none of this machine's network settings.
"$python" -c 'import tomllib
with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)
print(*project["build-system"]["requires"], *project["project"]["dependencies"], sep="\n")
' >"$work/requirements.txt"
"$python" -m pip download --quiet --disable-pip-version-check --python-version "$version" \
    --only-binary :all: --dest "$work/wheels" --requirement "$work/requirements.txt"
printf '[global]\nno-index = true\nfind-links = /wheels\n' >"$work/pip.conf"

# Only Docker's format has a health check.
buildah build --format docker --pull-never --tag bellcross \
    --volume "$work/wheels:/wheels:ro" --volume "$work/pip.conf:/etc/pip.conf:ro" .
buildah rmi --prune >/dev/null
