package dev.tdb.host.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What one kernel recorded, replayed by another. The tests play both. */
class FormatTwoTest {
    private static final Setup SETUP =
            new Setup(List.of("prog"), List.of(), "", "", OptionalLong.empty(), 0, Optional.empty(), 2, Overrides.NONE);

    /** Says that each file is ten times as long as its handle, and cannot truncate. */
    private static final class FakeHost implements Host {
        private final Doorbell doorbell = new Doorbell();

        @Override
        public Reply perform(Request request) {
            return switch (request.op()) {
                case SIZE -> Reply.of(10 * request.number(0));
                case TRUNCATE -> throw Errno.EDQUOT.exception();
                case CONTENT -> Reply.of(noise(request.integer(2)));
                default -> Reply.DONE;
            };
        }

        @Override
        public Doorbell doorbell() {
            return doorbell;
        }

        @Override
        public void close() {}
    }

    private final FakeHost host = new FakeHost();
    private long now;

    @Test
    void aKernelThatAsksDifferentlyGetsTheSameAnswers() throws IOException {
        byte[] file = record(first -> {
            now = 5;
            first.handles().size(1);
            first.handles().close(9);
            first.handles().size(2);
            first.handles().size(3);
            now = 8;
            first.handles().size(4);
            host.doorbell().ringReady();
            first.arrival(now);
            now = 12;
            first.handles().size(5);
            now = 20;
            first.handles().size(6);
            first.handles().size(7);
        });
        for (boolean keeping : List.of(false, true)) {
            Recording recording = open(file);
            Outside later = replaying(recording);
            later.journal().setKeeping(keeping);
            for (int pass = 0; pass < (keeping ? 2 : 1); pass++) {
                later.journal().seek(0);
                now = 5;
                assertThat(later.handles().size(3)).isEqualTo(30);
                assertThat(later.handles().size(1)).isEqualTo(10);
                later.handles().close(9);
                assertThat(later.handles().size(3)).isEqualTo(30);
                now = 8;
                assertThat(later.journal().nextArrival()).isEqualTo(8);
                assertThat(Objects.requireNonNull(later.arrival(now)).readiness())
                        .isTrue();
                now = 20;
                assertThat(later.handles().size(6)).isEqualTo(60);
                recording.checkEnd(0);
            }
        }
    }

    @Test
    void anEffectCannotBeLeftOutOrRepeatedNorAQuestionAskedAtAnotherMoment() throws IOException {
        byte[] file = record(first -> {
            now = 5;
            first.handles().size(1);
            first.handles().close(1);
            now = 9;
            first.handles().size(2);
        });
        List<Consumer<Outside>> kernels = List.of(
                later -> later.handles().size(2),
                later -> {
                    later.handles().close(1);
                    later.handles().close(1);
                },
                later -> {
                    now = 9;
                    later.handles().size(2);
                },
                later -> {
                    now = 6;
                    later.arrival(now);
                });
        for (Consumer<Outside> kernel : kernels) {
            Outside later = replaying(open(file));
            now = 5;
            assertThatThrownBy(() -> kernel.accept(later))
                    .isInstanceOf(ReplayException.class)
                    .hasMessageContaining("diverged");
        }
    }

    @Test
    void itemsHoldNamesAndGenericErrorsAndMayHaveMoreFieldsOrFewer() throws IOException {
        Packer items = new Packer();
        new ItemWriter().setup(items, SETUP);
        items.number(Format.NAME).number(1).number(1).text("FORGOTTEN_QUESTION");
        items.number(Format.NAME).number(0).text("TRUNCATE");
        items.number(Format.ENTRY).number(3).number(0).number(0).number(3).text("passed over");
        items.number(Format.ENTRY).number(6).number(1).number(77).number(4).number(-122);
        items.number(1).number(2).text("");
        items.number(Format.NAME).number(0).text("FORGOTTEN_EFFECT");
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(Format.fileHeader());
        try (ChunkWriter chunks = new ChunkWriter(file)) {
            chunks.write(items.array(), items.size());
        }

        Recording recording = open(file.toByteArray());
        Entry entry = Objects.requireNonNull(recording.next());
        assertThat(entry).isEqualTo(new Entry(HostOp.TRUNCATE, 77, 7, entry.reply()));
        assertThat(entry.reply().value()).isEqualTo(Reply.of(Errno.EDQUOT).value());
        assertThatThrownBy(recording::next).hasMessageContaining("FORGOTTEN_EFFECT");
    }

    @Test
    void noiseIsStoredAsItIsAndOnlyOnce() throws IOException {
        int size = 200_000;
        byte[] file = record(first -> {
            first.mappings().content(1, 0, size);
            first.mappings().content(2, 0, size);
            assertThatThrownBy(() -> first.handles().truncate(1, 0)).isInstanceOf(ErrnoException.class);
        });
        assertThat(file.length).isBetween(size, size + 500);
        assertThat(ByteStrings.of(file).contains(ByteStrings.of(noise(size)))).isTrue();

        Outside later = replaying(open(file));
        byte[] again = new byte[size];
        later.mappings().content(2, 0, size).read(0, again, 0, size);
        assertThat(again).isEqualTo(noise(size));
        assertThatThrownBy(() -> later.handles().truncate(1, 0)).hasMessage("EDQUOT");
    }

    private byte[] record(Consumer<Outside> kernel) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        RecordingWriter writer = new RecordingWriter(SETUP, new Doorbell(), complaint -> {});
        Journal journal = new Journal(host);
        journal.setSink(writer);
        journal.setMoments(() -> now);
        kernel.accept(new Outside(journal));
        writer.start(file);
        assertThat(writer.finish(OptionalInt.of(0))).isTrue();
        return file.toByteArray();
    }

    private static Recording open(byte[] file) throws IOException {
        return new Recording(new ByteArrayInputStream(file), new FakeHost());
    }

    private Outside replaying(Recording recording) {
        Journal journal = recording.journal();
        journal.setMoments(() -> now);
        return new Outside(journal);
    }

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return bytes;
    }
}
