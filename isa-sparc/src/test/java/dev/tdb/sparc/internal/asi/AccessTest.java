package dev.tdb.sparc.internal.asi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tdb.sdt.internal.toy.InstructionRig;
import dev.tdb.sparc.internal.state.Registers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AccessTest {
    @ParameterizedTest
    @EnumSource
    void onlyARefusalNeedsJava(Access access) {
        InstructionRig rig = new InstructionRig();
        for (int asi = 0; asi < 256; asi++) {
            rig.state().set(Registers.ASI, asi);
            assertEquals(access.allows(asi), rig.run(ops -> ops.call(access.check(), Registers.ASI)), "ASI " + asi);
        }
    }
}
