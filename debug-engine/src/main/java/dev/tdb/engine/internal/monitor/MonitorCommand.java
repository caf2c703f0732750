package dev.tdb.engine.internal.monitor;

/**
 * One command.
 *
 * @param name its first word
 * @param usage its arguments, as help shows them
 * @param summary what it does, in a few words
 * @param action the code
 */
public record MonitorCommand(String name, String usage, String summary, Action action) {
    /** Carries out a command. */
    @FunctionalInterface
    public interface Action {
        /** Takes the rest of the line, without the white space around it, and returns whole lines to show. */
        String run(String arguments) throws MonitorException;
    }

    String synopsis() {
        return (name + " " + usage).strip();
    }
}
