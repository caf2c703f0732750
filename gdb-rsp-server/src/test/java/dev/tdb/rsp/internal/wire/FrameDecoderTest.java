package dev.tdb.rsp.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrameDecoderTest {
    @Test
    void framesDoNotDependOnHowTheStreamIsCut() {
        String stream = "+$g#67\003-$m0$?#3F\n$g#68$\003#03\377\363";
        for (int cut = 0; cut <= stream.length(); cut++) {
            assertThat(decode(stream.substring(0, cut), stream.substring(cut)))
                    .containsExactly(
                            new Frame.Packet("g"),
                            Frame.Control.INTERRUPT,
                            Frame.Control.RESEND,
                            new Frame.Packet("?"),
                            Frame.Control.BAD_CHECKSUM,
                            new Frame.Packet("\003"),
                            Frame.Control.INTERRUPT);
        }
    }

    @Test
    void nothingIsDecodedAfterAForeignOpening() {
        assertThat(decode("GET /$k#6b HTTP/1.1\r\n", "$k#6b")).containsExactly(Frame.Control.FOREIGN);
    }

    @Test
    void aGreetingRepeatedOutOfImpatienceIsServedOnce() {
        String greeting = "$qSupported#37";

        assertThat(decode("+" + greeting + greeting, greeting)).hasSize(1);
        assertThat(decode("+" + greeting + "+" + greeting)).hasSize(2);
        assertThat(decode(greeting + greeting)).hasSize(2);
    }

    @Test
    void theAnnouncedSizeIsTheLimit() {
        String longest = "@".repeat(Link.PACKET_SIZE);

        assertThat(decode("$" + longest + "#00")).containsExactly(new Frame.Packet(longest));
        assertThat(decode("$" + longest + "@#40$g#67")).containsExactly(Frame.Control.OVERSIZED);
    }

    private static List<Object> decode(String... pieces) {
        EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder());
        for (String piece : pieces) {
            channel.writeInbound(Unpooled.copiedBuffer(piece, StandardCharsets.ISO_8859_1));
        }
        return List.copyOf(channel.inboundMessages());
    }
}
