package dev.tdb.analysis.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class StackTableTest {
    @Test
    void eachRowKeepsItsNumberAndAddressesAsTheTableGrows() {
        StackTable table = new StackTable();
        for (int pass = 0; pass < 2; pass++) {
            Random random = new Random(1);
            for (int number = 1; number < 20_000; number++) {
                long[] row = random.longs(1 + random.nextInt(40)).toArray();
                assertThat(table.numberOf(row, row.length)).isEqualTo(number);
                assertThat(table.addresses(number)).isEqualTo(row);
            }
        }
        assertThat(table.addresses(StackTable.NONE)).isEmpty();
    }

    @Test
    void aPrefixIsAnotherRow() {
        StackTable table = new StackTable();
        long[] row = {4, 8, 12};
        assertThat(table.numberOf(row, 2)).isNotEqualTo(table.numberOf(row, 3));
        assertThat(table.addresses(table.numberOf(row, 2))).containsExactly(4, 8);
    }
}
