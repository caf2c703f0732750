package dev.tdb.rsp.internal.packets;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HexTest {
    @Test
    void onlyWholeRunsAreCoded() {
        assertThat(Hex.compressed("")).isEmpty();
        assertThat(Hex.compressed("0".repeat(97))).isEqualTo("0".repeat(97));
        assertThat(Hex.compressed("0".repeat(98))).isEqualTo("0*~");
        assertThat(Hex.compressed("1" + "0".repeat(198) + "f".repeat(98) + "2")).isEqualTo("10*~0*~00f*~2");
    }
}
