package dev.tdb.cli.sessions;

import java.util.List;

/** Types a session again to a gdb whose tdb translates nothing and tests no conditions. Every answer must agree. */
final class NativeOracle {
    private NativeOracle() {}

    static void compare(List<Dialogue.Exchange> session, Dialogue reference) {
        boolean running = false;
        for (Dialogue.Exchange exchange : session) {
            String command = exchange.command();
            String answer = reference.say(command);
            String promise = command.split(" ", 2)[0] + " does the same in native mode";
            // Before the run, and of threads, what gdb says depends on what it has run before.
            if (running && !command.equals("info threads")) {
                Difference.unlessEqual(withoutNumbering(answer), withoutNumbering(exchange.answer()), promise);
            }
            running |= command.equals("run");
            if (exchange.place() != null) {
                Difference.unlessEqual(
                        reference.look().outline(), exchange.place().outline(), promise);
            }
        }
    }

    /**
     * Hides the numbers of processes, breakpoints and values, which run on from session to session; and what gdb says
     * of threads, which it counts as it meets them at stops of its own. The frames tell the thread.
     */
    private static String withoutNumbering(String answer) {
        return answer.replaceAll("(process |in thread |\\$|reakpoint |atchpoint )\\d+", "$1N")
                .replaceAll("Note: breakpoints? .*", "Note")
                // A step that a false condition has split in two names its function again.
                .replaceAll("(?m)^(0x\\w+) in \\w+ \\(.*\\) at \\S+\\n(?=\\d+\\t)", "$1\t")
                .replaceAll("\\[Switching to .*\\n|Thread \\d+ \"\\w+\" (hit )?|Program ", "");
    }
}
