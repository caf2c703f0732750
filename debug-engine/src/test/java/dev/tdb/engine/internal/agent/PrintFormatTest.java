package dev.tdb.engine.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.lang.reflect.Proxy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected texts are what glibc's printf gives. */
class PrintFormatTest {
    private static final GuestMemory NOTHING_MAPPED = (GuestMemory) Proxy.newProxyInstance(
            GuestMemory.class.getClassLoader(), new Class<?>[] {GuestMemory.class}, (memory, method, arguments) -> 0);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    [%d]      | 4294967295           | 64 | [-1]
                    [%ld]     | 4294967295           | 64 | [4294967295]
                    [%ld]     | 4294967295           | 32 | [-1]
                    [%lld]    | -9223372036854775808 | 32 | [-9223372036854775808]
                    [%llu]    | -1                   | 32 | [18446744073709551615]
                    [%hhd]    | 200                  | 64 | [-56]
                    [%+06d]   | 42                   | 64 | [+00042]
                    [%-6.3d]  | -7                   | 64 | [-007  ]
                    [%.0d]    | 0                    | 64 | []
                    [%#08X]   | 255                  | 64 | [0X0000FF]
                    [%#o]     | 8                    | 64 | [010]
                    [%g]      | 500                  | 64 | [500]
            [%g]      | 0                    | 64 | [0]
            [%G]      | -1200000             | 64 | [-1.2E+06]
            [%.0e]    | 25                   | 64 | [2e+01]
            [%+07.2f] | 3                    | 64 | [+003.00]
            [%p]      | -16                  | 32 | [0xfffffff0]
                    [%p]      | 0                    | 64 | [(nil)]
                    [%s]      | 0                    | 64 | [(null)]
                    [%3c\\101] | 66                  | 64 | [  BA]
                    """)
    void formatsAsC(String format, long value, int longBits, String expected) {
        assertThat(PrintFormat.parse(format).apply(new long[] {value}, NOTHING_MAPPED, longBits))
                .contains(expected);
    }

    @ParameterizedTest
    @CsvSource({"%s", "%n"})
    void failsOnWhatItCannotPrint(String format) {
        assertThat(PrintFormat.parse(format).apply(new long[] {8}, NOTHING_MAPPED, Long.SIZE))
                .isEmpty();
    }
}
