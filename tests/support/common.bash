# Loaded by every bats file: the assertions, the programs under test, a scratch folder.
bats_require_minimum_version 1.5.0
bats_load_library bats-support
bats_load_library bats-assert

DSC_ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
PATH=${DSC_BIN:-$DSC_ROOT/bin}:$PATH

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

need_corpus() {
    [ -d "${DSC_CORPUS:-}" ] || skip "DSC_CORPUS is not set"
}

# A loopback port on which nothing listens yet.
free_port() {
    python3 -c '
import socket
with socket.socket() as probe:
    probe.bind(("127.0.0.1", 0))
    print(probe.getsockname()[1])'
}
