# Finds a Java for a checkout. bin/tdb sources this on every run, so it uses the shell's builtins wherever it can.
# It needs root, the top of the checkout.

# Where scripts/setup installs conda-forge's JDK.
conda_prefix=$root/.cache/conda

# find_java TOOL: sets java_home and java_version to the first Java, 25 or later, that has bin/TOOL. If there is none,
# too_old names one that was passed over.
find_java() {
    local tool=$1 folder folders
    too_old=
    IFS=: read -ra folders <<<"${PATH:-}"
    for folder in ${JAVA_HOME:+"$JAVA_HOME/bin"} "${folders[@]}" /usr/lib/jvm/*/bin "$conda_prefix/lib/jvm/bin" \
        /opt/*/bin "${HOME:-}"/{.sdkman/candidates/java,.jdks}/*/bin; do
        [[ -f $folder/$tool && -x $folder/$tool ]] && try_java "$folder/$tool" && return
    done
    return 1
}

try_java() {
    local tool=$1 line version=
    for line in /usr/lib/jvm/*/bin/"${tool##*/}"; do
        [[ -L $tool && $line -ef $tool ]] && tool=$line
    done
    [[ -L $tool ]] && tool=$(command -p readlink -f -- "$tool")
    # A version manager's shim has no home around it, and must be asked.
    if [[ $tool != */bin/* || ! -r ${tool%/bin/*}/release ]]; then
        line=$("${tool%/*}/java" -XshowSettings:properties -version 2>&1 </dev/null) || return 1
        line=${line#*java.home = }
        tool=${line%%$'\n'*}/bin/${tool##*/}
        [[ -x $tool && -r ${tool%/bin/*}/release ]] || return 1
    fi
    while read -r line; do
        [[ $line == JAVA_VERSION=* ]] && version=${line//[^0-9.]/} && break
    done <"${tool%/bin/*}/release"
    if ((${version%%.*} + 0 < 25)); then
        too_old=${too_old:-" ($tool is version ${version:-unknown})"}
        return 1
    fi
    java_home=${tool%/bin/*} java_version=$version
}
