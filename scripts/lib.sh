# What the scripts share. Sourcing it sets root, the top of the checkout.
set -euo pipefail
root=$(CDPATH='' cd -P -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/.." && pwd)

# These are meant for the user's own Java programs.
unset JAVA_TOOL_OPTIONS _JAVA_OPTIONS JDK_JAVA_OPTIONS CLASSPATH

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

source "$root/scripts/java.sh"

# Exports JAVA_HOME as the first JDK that is new enough.
find_jdk() {
    find_java javac && export JAVA_HOME=$java_home
}

need_jdk() {
    find_jdk || fail "needs a JDK, version 25 or later$too_old: run scripts/setup build, or set JAVA_HOME"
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
