package dev.tdb.cli.sessions;

/** A promise that a session found broken. Two differences are of one kind if they name the same promise. */
final class Difference extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String promise;

    Difference(String promise, Object evidence) {
        super("expected that " + promise + "\n" + evidence);
        this.promise = promise;
    }

    static void unless(boolean kept, String promise, Object evidence) {
        if (!kept) {
            throw new Difference(promise, evidence);
        }
    }

    static void unlessEqual(Object expected, Object actual, String promise) {
        unless(expected.equals(actual), promise, "expected: " + expected + "\n but was: " + actual);
    }

    String promise() {
        return promise;
    }
}
