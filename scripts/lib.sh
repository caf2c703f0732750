# What the scripts share. Sourcing it sets root, the top of the checkout.
set -euo pipefail
root=$(CDPATH='' cd -P -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/.." && pwd)

# These are meant for the user's own Java programs.
unset JAVA_TOOL_OPTIONS _JAVA_OPTIONS JDK_JAVA_OPTIONS CLASSPATH

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Exports JAVA_HOME as the first JDK of version 25 or later: JAVA_HOME's own, the one on the PATH, or any installed.
find_jdk() {
    local javac home
    for javac in "${JAVA_HOME:-}/bin/javac" "$(command -v javac)" /usr/lib/jvm/*/bin/javac; do
        [[ -x $javac ]] || continue
        home=$(dirname -- "$(dirname -- "$(readlink -f -- "$javac")")")
        if grep -qsE '^JAVA_VERSION="(2[5-9]|[3-9][0-9])' "$home/release"; then
            export JAVA_HOME=$home
            return
        fi
    done
    return 1
}

need_jdk() {
    find_jdk || fail "needs a JDK, version 25 or later: run scripts/setup build, or set JAVA_HOME"
}

maven() {
    need_jdk
    command -v mvn >/dev/null || fail "needs Maven: run scripts/setup build"
    (cd "$root" && LC_ALL=C.UTF-8 mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@")
}

# Runs a main class from the tests of tdb-cli. JVM flags may come before it.
run_test_class() {
    local target=$root/tdb-cli/target
    need_jdk
    "$JAVA_HOME/bin/java" "@$root/bin/jvm.options" "-Dtdb.root=$root" \
        -cp "$target/test-classes:$target/tdb.jar:$target/test-libraries/*" "$@"
}

build_with_tests() {
    "$root/scripts/build" -Dmaven.test.skip=false -DskipTests -Ptest-libraries
}
