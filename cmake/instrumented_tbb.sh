#!/usr/bin/env bash
# Builds Debian's oneTBB with ThreadSanitizer into the folder $1. The sanitizer cannot see how the
# installed one orders its tasks, and would take every hand-over for a race.
set -euo pipefail
mkdir -p "$1/lists/partial" "$1/none"
cd "$1"
[[ ! -e lib/libtbb.so.12 ]] || exit 0

# shellcheck disable=SC2016 # apt fills these in.
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Created-By: Packages' 'Origin: Debian' | sort -u >sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o "Dir::Etc::SourceParts=$PWD/none"
  -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
"${apt[@]}" source onetbb
cmake -S onetbb-*/ -B build -G Ninja --log-level=ERROR -Wno-dev -DTBB_SANITIZE=thread -DTBB_TEST=OFF \
  -DCMAKE_CXX_FLAGS=-w -DTBB_STRICT=OFF -DTBB_ENABLE_IPO=OFF -DCMAKE_BUILD_TYPE=RelWithDebInfo
cmake --build build --target tbb
mkdir -p lib
cp -L build/*/libtbb.so.12 lib
