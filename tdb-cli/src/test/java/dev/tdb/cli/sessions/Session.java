package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Abi;
import java.util.List;
import java.util.SplittableRandom;

/** What is tried. The seed decides all but the ABI and the gdb, which it chooses from those that are on offer. */
record Session(long seed, Setting setting, Program program, List<Action> actions) {
    /** One session in so many has a bare gdb. It shares no factor with the number of programs. */
    private static final int BARE_SHARE = 5;

    /**
     * What sessions must have in common to share one gdb and one tdb.
     *
     * @param bare whether gdb goes without tdb's Python file
     */
    record Setting(Abi abi, GdbVersion gdb, boolean bare) {}

    static Session of(long seed, List<Abi> abis, List<GdbVersion> gdbs) {
        Program program = Program.values()[Math.floorMod(seed, Program.values().length)];
        SplittableRandom random = new SplittableRandom(~seed);
        Setting setting = new Setting(
                abis.get(random.nextInt(abis.size())),
                gdbs.get(random.nextInt(gdbs.size())),
                Math.floorMod(seed, BARE_SHARE) == 0);
        return new Session(seed, setting, program, Generator.actions(seed, program));
    }

    Session with(List<Action> others) {
        return new Session(seed, setting, program, others);
    }

    @Override
    public String toString() {
        return "--seed " + seed + " --abi " + setting.abi() + " --gdb " + setting.gdb() + " (" + program
                + (setting.bare() ? ", bare gdb)" : ")");
    }
}
