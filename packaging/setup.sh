# shellcheck shell=bash disable=SC2034
# Takes the place of bin/lib/setup.sh in an installed Lathe, which builds and installs nothing.

: "${root:?}"
# shellcheck source=bin/lib/common.sh
source "$root/bin/lib/common.sh"
build=$root/lib

find_jdk() {
  jdk=$root/jre
}

find_aot() {
  aot=$build/lathe.aot
}

prepare_compiler() {
  local pair missing=()
  need_go
  for pair in "${llvm_commands[@]}"; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || die "install the missing packages: sudo apt-get install ${missing[*]}"
  find_jdk
  java_command "$jdk"
}
