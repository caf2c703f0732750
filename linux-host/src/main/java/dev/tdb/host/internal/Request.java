package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.zip.CRC32C;

/** One question to a host. The method of {@link Outside} or its parts that makes it says what each value means. */
public final class Request {
    private final HostOp op;
    private final String path;
    private final byte[] data;
    private final long[] numbers;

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

    /** The same with bytes, which nobody may change afterwards. */
    public Request with(byte[] bytes) {
        return new Request(op, path, bytes, numbers);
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

    public long number(int index) {
        return numbers[index];
    }

    public int integer(int index) {
        return (int) numbers[index];
    }

    public boolean flag(int index) {
        return numbers[index] != 0;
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
