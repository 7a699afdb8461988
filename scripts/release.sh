#!/usr/bin/env bash
# Makes the release archives, and SHA256SUMS for them. It needs GNU tar, and zip for Windows.
#
#   scripts/release.sh [OS/ARCH...]
#
# They go to OUT, or dist. The version is VERSION, or comes from the last tag.
# The same commit and the same Go give the same bytes.
set -euo pipefail
out=$(realpath -m "${OUT:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."
export CGO_ENABLED=0 LC_ALL=C TZ=UTC
umask 022

fail() {
  echo "release: $*" >&2
  exit 2
}

(($#)) || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
for target; do
  [[ $target =~ ^(linux|darwin|windows)/(amd64|arm64)$ ]] ||
    fail "a target is linux, darwin or windows, then /amd64 or /arm64, not '$target'"
done

# A copy of the sources may have no history, and a clone no tags.
commit=$(git rev-parse --verify --quiet HEAD 2>/dev/null) || true
stamp=$(git log -1 --format=%ct 2>/dev/null) || stamp=315532800 # 1980, the earliest in a zip
version=${VERSION:-$(git describe --tags --match 'v[0-9]*' 2>/dev/null || echo "devel${commit:+-${commit:0:7}}")}
[[ $version =~ ^[[:alnum:]][[:alnum:].+-]*$ ]] || fail "a version is such as v1.2.0, not '$version'"
[[ -z $commit || -z $(git status --porcelain) ]] || version+=+dirty

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out" "$work/completion"

# build OS ARCH FILE
build() {
  local server
  server=$(go list ./server)
  GOOS=$1 GOARCH=$2 go build -trimpath -buildvcs=false -o "$3" \
    -ldflags "-s -w -X $server.release=$version -X $server.commit=$commit" .
}

build "$(go env GOHOSTOS)" "$(go env GOHOSTARCH)" "$work/cairn"
for pair in bash:cairn.bash zsh:_cairn fish:cairn.fish powershell:cairn.ps1; do
  env -i "$work/cairn" completion "${pair%:*}" >"$work/completion/${pair#*:}"
done

archives=()
for target; do
  system=${target%/*} arch=${target#*/}
  name=cairn-$version-$system-$arch
  folder=$work/$name
  mkdir -p "$folder/completion"
  cp -r LICENSE NOTICES.txt README.md docs examples "$folder"
  if [[ $system == windows ]]; then
    build "$system" "$arch" "$folder/cairn.exe"
    cp "$work/completion/cairn.ps1" "$folder/completion"
  else
    build "$system" "$arch" "$folder/cairn"
    cp "$work"/completion/{cairn.bash,_cairn,cairn.fish} "$folder/completion"
  fi
  [[ $system != linux ]] || cp deploy/cairn.service "$folder"
  chmod -R u=rwX,go=rX "$folder"
  find "$folder" -exec touch -d "@$stamp" {} +

  if [[ $system == windows ]]; then
    archive=$name.zip
    (cd "$work" && find "$name" | sort | zip -q -X -@ "$archive")
  else
    archive=$name.tar.gz
    tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -c "$name" | gzip -n >"$work/$archive"
  fi
  mv "$work/$archive" "$out"
  archives+=("$archive")
  echo "$out/$archive"
done
(cd "$out" && sha256sum "${archives[@]}" >SHA256SUMS)
