# shellcheck shell=bash disable=SC2034,SC2154
# What the launcher needs both in a clone and when installed. $root is Lathe's folder, and $build the
# one with its jar.

# COMMAND:PACKAGE pairs. The package clang-22 brings libclang, by which cgo reads C.
llvm_commands=(llc-22:llvm-22 clang-22:clang-22 ld.lld-22:lld-22)

die() {
  echo "lathe: $*" >&2
  exit 1
}

need_go() {
  command -v go >/dev/null || die "Go is missing: install 1.26 or 1.27 from https://go.dev/dl/"
}

# Sets the array $java to the command that runs the compiler's JVM, given that JVM's folder.
java_command() {
  # The JVM decodes file names by the locale, and Go's are UTF-8. The ahead-of-time cache holds
  # compressed pointers, which a machine with much memory would not choose.
  java=(env LC_ALL=C.UTF-8 "$1/bin/java" --enable-native-access=ALL-UNNAMED
    "-Dlathe.home=$root" "-Dlathe.client=$build/toolexec" "-Djava.io.tmpdir=${TMPDIR:-/tmp}"
    -Xms512m -XX:MaxRAMPercentage=40 -XX:+UseCompressedOops -XX:-UsePerfData
    -Xlog:disable "-XX:ErrorFile=${TMPDIR:-/tmp}/lathe-crash-%p.log")
  if (($(nproc) <= 4)); then
    # With few cores, the optimising JIT and parallel collection take more from LLVM than they give back.
    java+=(-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m)
  else
    # Unbounded, the young generation would grow to a third of the heap for no gain.
    java+=(-XX:+UseParallelGC -XX:MaxNewSize=768m)
  fi
}
