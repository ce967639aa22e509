# shellcheck shell=bash
# Finds Lathe's prerequisites and keeps its build up to date. Sourced by the scripts in bin/ and
# .ci/, with $root set to the project's folder. The usual case, nothing to do, forks almost nothing.

: "${root:?}"
build=$root/target/lathe
downloads=${XDG_CACHE_HOME:-${HOME:-$root/target}/.cache}/lathe/libraries

die() {
  echo "lathe: $*" >&2
  exit 1
}

# Installs Debian packages: directly as root, otherwise after showing the command and asking.
install_packages() {
  local answer sudo=()
  command -v apt-get >/dev/null || die "install these packages: $*"
  if ((EUID != 0)); then
    [[ -t 0 && -t 2 ]] || die "install the missing packages: sudo apt-get install $*"
    read -r -p "lathe: packages are missing. Run 'sudo apt-get install $*'? [y/N] " answer
    [[ $answer == [yY]* ]] || exit 1
    sudo=(sudo)
  fi
  echo "lathe: installing $*" >&2
  local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  "${apt[@]}" update </dev/null >/dev/null || true
  "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >/dev/null ||
    die "cannot install these packages: $*"
}

# Takes COMMAND:PACKAGE pairs, and installs the package of each command that is missing.
need_commands() {
  local pair missing=()
  for pair; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

need_go() {
  command -v go >/dev/null || die "Go 1.26 is missing: install it from https://go.dev/dl/"
}

need_llvm() {
  # The package clang-22 brings libclang, by which cgo reads C.
  need_commands llc-22:llvm-22 clang-22:clang-22 ld.lld-22:lld-22
}

is_jdk25() {
  local line
  [[ -x $1/bin/javac && -r $1/release ]] || return 1
  while read -r line; do
    [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]] && return $((BASH_REMATCH[1] < 25))
  done <"$1/release"
  return 1
}

# Sets $jdk to a JDK of version 25 or later.
find_jdk() {
  for jdk in "${JAVA_HOME:-/nonexistent}" /usr/lib/jvm/* /opt/*jdk* /opt/java/* ~/.sdkman/candidates/java/* ~/.jdks/*; do
    is_jdk25 "$jdk" && return
  done
  jdk=$(readlink -f "$(command -v javac)" 2>/dev/null) && jdk=${jdk%/bin/javac} && is_jdk25 "$jdk" && return
  die "JDK 25 is missing: install one, such as Temurin 25, or point JAVA_HOME at it"
}

maven() {
  need_commands mvn:maven
  (cd "$root" && JAVA_HOME=$jdk LC_ALL=C.UTF-8 mvn --batch-mode --no-transfer-progress "$@")
}

# Runs a Maven goal that copies jars, once for each version of pom.xml, and sets $jars to their folder.
download() {
  local name=$1 sum log
  shift
  sum=$(cksum <"$root/pom.xml")
  jars=$downloads/$name-${sum%% *}
  [[ -d $jars ]] && return
  mkdir -p "$downloads"
  (
    flock 8
    [[ -d $jars ]] && exit
    rm -rf "$jars.new"
    log=$(maven --quiet "$@" "-DoutputDirectory=$jars.new" </dev/null 2>&1) || die "cannot download the $name: $log"
    mv "$jars.new" "$jars"
  ) 8>"$downloads/lock" || exit
}

# Succeeds when FILE is missing, or older than anything under the other arguments.
is_stale() {
  [[ ! -e $1 || -n $(find "${@:2}" -newer "$1" -print -quit) ]]
}

build_tools() {
  local sources=$root/src/launcher
  if is_stale "$build/toolexec" "$sources/toolexec.c"; then
    clang-22 -O2 -Wall -Werror -fuse-ld=lld -o "$build/toolexec.new" "$sources/toolexec.c" || exit
    mv "$build/toolexec.new" "$build/toolexec"
  fi
  if is_stale "$build/rebuild.jar" "$sources/Rebuild.java"; then
    rm -rf "$build/rebuild" "$build"/*.index
    "$jdk/bin/javac" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -d "$build/rebuild" "$sources/Rebuild.java" || exit
    "$jdk/bin/jar" --create --file "$build/rebuild.jar" -C "$build/rebuild" . || exit
  fi
  if is_stale "$build/libraries" "$root/pom.xml"; then
    download libraries dependency:copy-dependencies -DincludeScope=compile -Dmdep.stripVersion
    rm -rf "$build/libraries" "$build"/*.index
    cp -r "$jars" "$build/libraries"
  fi
}

# Usage: update_jar NAME SOURCES [UPSTREAM]. Brings $build/NAME.jar up to date with a folder of sources.
update_jar() {
  local stamp=$build/$1.stamp inputs=("$2" "$root/pom.xml" "$root/src/launcher" ${3:+"$build/$3.jar"})
  is_stale "$stamp" "${inputs[@]}" || return 0
  mkdir -p "$build" || exit
  (
    flock 9
    is_stale "$stamp" "${inputs[@]}" || exit 0
    # The stamp dates from before the sources are read, so an edit during the rebuild is not lost.
    touch "$stamp.new"
    build_tools
    LC_ALL=C.UTF-8 "$jdk/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms256m -Xss16m -XX:-UsePerfData \
      -XX:+AutoCreateSharedArchive "-XX:SharedArchiveFile=$build/rebuild.jsa" -Xlog:disable \
      -cp "$build/rebuild.jar" Rebuild "$build" "$@" || die "cannot build $1 from its sources"
    mv "$stamp.new" "$stamp"
  ) 9>"$build/lock" </dev/null >&2 || exit
}

# Builds the compiler if need be, and sets the array $java to the command that runs its JVM.
prepare_compiler() {
  need_go
  find_jdk
  need_llvm
  update_jar lathe "$root/src/main/java"
  # The JVM decodes file names by the locale, and Go's are UTF-8.
  java=(env LC_ALL=C.UTF-8 "$jdk/bin/java" --enable-native-access=ALL-UNNAMED "-Dlathe.home=$root"
    -Xms512m -XX:MaxRAMPercentage=40 -XX:-UsePerfData -Xlog:disable "-XX:ErrorFile=${TMPDIR:-/tmp}/lathe-crash-%p.log")
  if (($(nproc) <= 4)); then
    # With few cores, the optimising JIT and parallel collection take more from LLVM than they give back.
    java+=(-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m)
  else
    java+=(-XX:+UseParallelGC)
  fi
}
