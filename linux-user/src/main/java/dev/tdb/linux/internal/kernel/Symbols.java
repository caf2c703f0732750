package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Content;
import dev.tdb.linux.internal.loader.ElfFile;
import dev.tdb.linux.internal.loader.ElfSymbols;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.loader.LoadException;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.sdt.internal.memory.Area;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.OptionalLong;

/** Names the function at an address, from the file that is mapped there. It leaves no trace in the journal. */
public final class Symbols {
    private record ChannelContent(SeekableByteChannel channel, long size) implements Content {
        @Override
        public int read(long offset, byte[] into, int at, int length) {
            ByteBuffer buffer = ByteBuffer.wrap(into, at, length);
            try {
                channel.position(offset);
                int count = 1;
                while (count > 0 && buffer.hasRemaining()) {
                    count = channel.read(buffer);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return buffer.position() - at;
        }
    }

    private Symbols() {}

    public static OptionalLong addressOf(Image image, String symbol) {
        try {
            OptionalLong value = ElfSymbols.valueOf(image.program().main().elf(), symbol);
            return value.isPresent() ? OptionalLong.of(value.getAsLong() + image.bias()) : value;
        } catch (LoadException e) {
            return OptionalLong.empty();
        }
    }

    /** Gives {@code name} or {@code name+0x10}, or nothing if the file has no symbol for it or cannot be read. */
    public static String functionAt(LinuxProcess process, long address) {
        Area area = process.space.machine.memory().areaAt(address);
        if (area == null || !Mapping.of(area).isFile()) {
            return "";
        }
        String path = Mapping.of(area).name();
        long offset = area.offset() + address - area.start();
        Image image = process.space.image;
        try {
            if (path.equals(image.executable())) {
                return ElfSymbols.functionAt(image.program().main().elf(), offset);
            }
            try (SeekableByteChannel channel = process.files.view().openForReading(path)) {
                return ElfSymbols.functionAt(new ElfFile(new ChannelContent(channel, channel.size())), offset);
            }
        } catch (LoadException | IOException | UncheckedIOException e) {
            return "";
        }
    }
}
