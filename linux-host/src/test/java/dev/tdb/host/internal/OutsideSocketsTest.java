package dev.tdb.host.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The host's Unix sockets when the past is changed. */
class OutsideSocketsTest {
    private final Journal journal = new Journal(new RealHost(
            Stdio.of(InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream())));
    private final Outside outside = new Outside(journal);
    private final OutsideSockets sockets = outside.sockets();

    @TempDir
    Path folder;

    @BeforeEach
    void start() {
        journal.setKeeping(true);
    }

    @AfterEach
    void stop() {
        outside.close();
    }

    @Test
    void aClosedConnectionGivesItsBytesAgainInOtherPiecesAndThenEnds() {
        int[] ends = sockets.pair(OutsideSockets.STREAM);
        send(ends[0], "abcdef");
        long before = journal.position();
        assertThat(receive(ends[1], 9)).isEqualTo("abcdef");
        outside.handles().close(ends[1]);

        journal.seek(before);
        assertThat(journal.branch()).containsExactly("the closing of a connection");
        assertThat(outside.handles().available(ends[1])).isEqualTo(6);
        assertThat(List.of(receive(ends[1], 4), receive(ends[1], 4), receive(ends[1], 4)))
                .containsExactly("abcd", "ef", "");
    }

    @Test
    void historyHoldsNoDescriptorsAndABindIsUndoneWithItsFile() {
        Endpoint address = Endpoint.unix("s").at(HostPath.of(folder + "/" + "s".repeat(100)));
        int socket = sockets.open(Endpoint.UNIX, OutsideSockets.DATAGRAM, 0);
        long before = journal.position();
        sockets.bind(socket, address, 077);
        int open = new File("/proc/self/fd").list().length;
        for (int i = 0; i < 500; i++) {
            outside.handles().close(sockets.open(Endpoint.UNIX, OutsideSockets.STREAM, 0));
        }
        assertThat(new File("/proc/self/fd").list().length).isLessThan(open + 100);

        journal.seek(before);
        assertThat(journal.branch()).isEmpty();
        assertThat(folder).isEmptyDirectory();
        sockets.bind(socket, address, 077);
        assertThat(folder.resolve("s".repeat(100))).exists();
    }

    @Test
    void aDescriptorCannotBePassedByItsNumber() {
        int[] ends = sockets.pair(OutsideSockets.STREAM);
        Parcel.Control rights = new Parcel.Control(OutsideSockets.SOL_SOCKET, Parcel.Control.RIGHTS, "\0\0\0\0");
        assertThatThrownBy(() -> sockets.send(ends[0], Parcel.of(new byte[1]).withControls(List.of(rights)), List.of()))
                .hasMessage("EINVAL");
    }

    private void send(int handle, String text) {
        sockets.send(handle, Parcel.of(ByteStrings.bytes(text)), List.of());
    }

    private String receive(int handle, int length) {
        return ByteStrings.of(sockets.receive(handle, length, 0, false).parcel().data());
    }
}
