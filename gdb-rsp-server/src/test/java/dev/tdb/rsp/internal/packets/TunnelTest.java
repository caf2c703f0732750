package dev.tdb.rsp.internal.packets;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TunnelTest {
    private final Tunnel tunnel = new Tunnel();

    @BeforeEach
    void offerDoubling() {
        tunnel.answer("double", fields -> Long.toHexString(2 * fields.number()));
    }

    @Test
    void theReplyIsReadOnceAndOnlyStraightAfterTheSearch() {
        assertThat(tunnel.search(0, "\0tdb-packet\0double:80")).isEqualTo("1,3");
        assertThat(tunnel.read(0, 3)).asString().isEqualTo("100");
        assertThat(tunnel.read(0, 3)).isNull();
        tunnel.search(0, "\0tdb-packet\0double:80");
        assertThat(tunnel.read(8, 3)).isNull();
        assertThat(tunnel.read(0, 3)).isNull();
    }

    @Test
    void aBadPacketGetsAnErrorAsItsReply() {
        assertThat(tunnel.search(0, "\0tdb-packet\0double:x")).isEqualTo("1,3");
        assertThat(tunnel.read(0, 3)).asString().isEqualTo("E01");
        assertThat(tunnel.search(0, "\0tdb-packet\0treble:1")).isEqualTo("1,3");
        assertThat(tunnel.read(0, 3)).asString().isEqualTo("E01");
    }

    @Test
    void otherSearchesAreRealOnes() {
        assertThat(tunnel.search(0, "double:80")).isNull();
        assertThat(tunnel.search(0x1000, "\0tdb-packet\0double:80")).isNull();
    }
}
