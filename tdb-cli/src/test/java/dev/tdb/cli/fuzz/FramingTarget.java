package dev.tdb.cli.fuzz;

import dev.tdb.rsp.internal.wire.Conversation;
import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.rsp.internal.wire.StreamTransport;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Feeds the input to the wire layer, with a server behind it that only echoes. */
final class FramingTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return List.of("+$qSupported#37+$g#67-\3$m0,4#fd$X0,1:}]#00$0* #7a".getBytes(StandardCharsets.ISO_8859_1));
    }

    @Override
    public void accept(byte[] input) {
        FailureLog log = new FailureLog();
        CompletableFuture<Void> ended = new CompletableFuture<>();
        try (StreamTransport transport =
                new StreamTransport(new ByteArrayInputStream(input), OutputStream.nullOutputStream(), log)) {
            transport.start(new Conversation.Host() {
                @Override
                public boolean isOccupied() {
                    return false;
                }

                @Override
                public Conversation open(Link link) {
                    return new Echo(link, ended);
                }
            });
            ended.join();
        }
        log.check();
    }

    private record Echo(Link link, CompletableFuture<Void> ended) implements Conversation {
        @Override
        public void request(String payload) {
            link.reply(payload);
        }

        @Override
        public void interrupt() {}

        @Override
        public void closed() {
            ended.complete(null);
        }
    }
}
