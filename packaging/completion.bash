# shellcheck shell=bash
# Completion of the lathe command for bash, and for zsh after `autoload bashcompinit; bashcompinit`.

_lathe() {
  local word=${COMP_WORDS[COMP_CWORD]} choices='' choice
  local build='-O0 -O1 -O2 -O3 -march=native -flto
    -C -a -n -p -v -work -x -asmflags -buildmode -buildvcs -cover -covermode
    -coverpkg -gcflags -json -ldflags -mod -modfile -overlay -pgo -tags -trimpath'
  if ((COMP_CWORD == 1)); then
    choices='build run test install cc cgo clean doctor version help
      doc env fix fmt generate get list mod tool vet work'
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
    build) choices="$build -o" ;;
    install) choices=$build ;;
    run) choices="$build -exec" ;;
    test)
      choices="$build -args -bench -benchmem -benchtime -blockprofile -c -count -coverprofile -cpu
        -cpuprofile -exec -failfast -list -memprofile -mutexprofile -o -parallel -run -short -shuffle
        -skip -timeout -vet"
      ;;
    clean) choices='-cache -i -modcache -n -r -testcache -x' ;;
    cc)
      choices='-E -I -L -MD -O0 -O1 -O2 -O3 -S -c -emit-llvm -fPIC -fdebug-prefix-map
        -fdiagnostics-format -fdump-go-spec -fgo-pkgpath -fgo-prefix -fstack-usage -fsyntax-only -l -o
        -pie -shared -v'
      ;;
    esac
  fi
  # With no match, the shell completes a file name.
  COMPREPLY=()
  for choice in $(compgen -W "$choices" -- "$word"); do
    COMPREPLY+=("$choice")
  done
}

complete -o default -F _lathe lathe
