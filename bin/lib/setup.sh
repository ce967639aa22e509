# shellcheck shell=bash disable=SC2034
# Finds Lathe's prerequisites and keeps its build up to date. Sourced by the scripts in bin/ and
# .ci/, with $root set to the project's folder. The usual case, nothing to do, forks almost nothing.

: "${root:?}"
# shellcheck source=bin/lib/common.sh
source "$root/bin/lib/common.sh"
build=$root/target/lathe
downloads=${XDG_CACHE_HOME:-${HOME:-$root/target}/.cache}/lathe/libraries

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

need_llvm() {
  need_commands "${llvm_commands[@]}"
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
  local stamp=$build/$1.stamp inputs=("$2" "$root/pom.xml" "$root"/src/launcher/*.{c,java} ${3:+"$build/$3.jar"})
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

# The JVM does not notice a jar that has changed, so its ahead-of-time cache bears the jar's time.
aot_is_current() {
  [[ -e $build/lathe.aot && ! $build/lathe.aot -ot $build/lathe.jar ]]
}

# Writes that cache, unless another command is doing so. If it fails, it leaves an empty one.
update_aot() {
  (
    flock --nonblock 9 || exit 0
    aot_is_current && [[ -s $build/lathe.aot ]] && exit 0
    [[ -t 2 ]] && echo "lathe: writing the JVM's ahead-of-time cache" >&2
    touch -r "$build/lathe.jar" "$build/aot.stamp"
    train "$root" "$build/lathe.aot.new" "$root/src/launcher/training.go" &>"$build/aot.log" ||
      : >"$build/lathe.aot.new"
    touch -r "$build/aot.stamp" "$build/lathe.aot.new"
    mv "$build/lathe.aot.new" "$build/lathe.aot"
  ) 9>"$build/aot.lock" </dev/null
}

# Usage: train HOME CACHE PROGRAM. Makes an ahead-of-time cache for the Lathe in HOME from one build.
train() (
  scratch=$(mktemp -d) || exit
  trap 'rm -rf "$scratch"' EXIT
  cp "$3" "$scratch/main.go" && cd "$scratch" || exit
  rm -f "$2"
  unset GOOS GOARCH GOFLAGS GOCACHEPROG GOEXPERIMENT LATHE_DEBUG
  # The JVM writes the cache after go has ended; cat waits, since the JVM holds its pipe as file 3.
  GOENV=off GOCACHE=$scratch/cache LATHE_TRAINING=$2 "$1/bin/lathe" build main.go 3>&1 | cat
  ./main && [[ -s $2 ]]
)

# Builds the compiler if need be, and sets the array $java to the command that runs its JVM.
prepare_compiler() {
  need_go
  find_jdk
  need_llvm
  [[ -e $build/lathe.jar ]] || first_build=true
  update_jar lathe "$root/src/main/java"
  java_command "$jdk"
}

# Sets $aot to the ahead-of-time cache, if there is one. It takes seconds to write, so after an edit
# to the compiler it waits until the jar has been left alone for a while.
find_aot() {
  if ! aot_is_current && [[ ${first_build:-} || -n $(find "$build/lathe.jar" -mmin +30) ]]; then
    update_aot
  fi
  if aot_is_current && [[ -s $build/lathe.aot ]]; then
    aot=$build/lathe.aot
  fi
}
