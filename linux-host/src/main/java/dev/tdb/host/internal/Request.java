package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** One question to a host. The method of {@link Outside} or its parts that makes it says what each value means. */
public final class Request {
    private final HostOp op;
    private final String path;
    private final byte[] data;
    private final long[] numbers;
    private @Nullable HostPath place;
    private @Nullable HostPath source;

    private Request(HostOp op, String path, byte[] data, long[] numbers) {
        this.op = op;
        this.path = path;
        this.data = data;
        this.numbers = numbers;
    }

    public static Request of(HostOp op, long... numbers) {
        return new Request(op, "", Reply.NO_DATA, numbers);
    }

    public static Request of(HostOp op, String path, long... numbers) {
        return new Request(op, path, Reply.NO_DATA, numbers);
    }

    public static Request of(HostOp op, HostPath place, long... numbers) {
        Request request = of(op, place.whole(), numbers);
        request.place = place;
        return request;
    }

    /** The same with bytes, which nobody may change afterwards. */
    public Request with(byte[] bytes) {
        Request request = new Request(op, path, bytes, numbers);
        request.place = place;
        return request;
    }

    /** The same with a second file, whose whole path is the data. */
    public Request from(HostPath existing) {
        Request request = with(ByteStrings.bytes(existing.whole()));
        request.source = existing;
        return request;
    }

    /** How the host reaches the file of {@link #path}. */
    public HostPath place() {
        return place == null ? HostPath.of(path) : place;
    }

    public HostPath source() {
        return Objects.requireNonNull(source);
    }

    public HostOp op() {
        return op;
    }

    public String path() {
        return path;
    }

    public byte[] data() {
        return data;
    }

    /** A number that was left off is 0. */
    public long number(int index) {
        return index < numbers.length ? numbers[index] : 0;
    }

    public int integer(int index) {
        return (int) number(index);
    }

    public boolean flag(int index) {
        return number(index) != 0;
    }

    /** A digest of the values, by which a replay notices that it is asking something else. */
    int check() {
        if (op == HostOp.OBSERVE) {
            return 0;
        }
        int check = 31 * Arrays.hashCode(numbers) + path.hashCode();
        if (data.length == 0) {
            return check;
        }
        CRC32C crc = new CRC32C();
        crc.update(data, 0, data.length);
        return 31 * check + (int) crc.getValue();
    }
}
