package dev.tdb.linux.internal.policy;

import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.loader.Abis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The rules of a policy file. */
public final class Policy {
    /** The largest file that is read. */
    public static final int MAX_BYTES = 1 << 20;

    private static final int MAX_SHOWN = 60;

    /** Every name that a rule may give. */
    private final Map<String, Boolean> takesPath = new HashMap<>();

    private final List<Rule> rules = new ArrayList<>();
    private Rule fallback = new Rule(0, Action.ALLOW, Rule.ANY, List.of());

    private Policy(Set<String> callNames) {
        takesPath.put(Rule.ANY, true);
        for (String call : callNames) {
            CallRow row = CallTable.row(call);
            row.names().forEach(name -> takesPath.merge(name, row.namesFiles(), Boolean::logicalOr));
        }
    }

    /** Parses a file, whose calls must be those of an installed ABI. */
    public static Policy parse(byte[] file) throws PolicyException {
        return parse(file, new Abis().callNames());
    }

    public static Policy parse(byte[] file, Set<String> callNames) throws PolicyException {
        if (file.length > MAX_BYTES) {
            throw new PolicyException("it is larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        Policy policy = new Policy(callNames);
        String[] lines = PolicyText.lines(file);
        for (int i = 0; i < lines.length; i++) {
            List<String> words = PolicyText.words(lines[i], i + 1);
            if (!words.isEmpty()) {
                policy.add(words, i + 1);
            }
        }
        return policy;
    }

    List<Rule> rules() {
        return rules;
    }

    /** What applies when no rule does. */
    Rule fallback() {
        return fallback;
    }

    private void add(List<String> words, int line) throws PolicyException {
        if (words.get(0).equalsIgnoreCase("default")) {
            if (words.size() != 2 || fallback.line() != 0) {
                throw new PolicyException(
                        line,
                        words.size() != 2
                                ? "expected default and one of allow, deny, kill or log"
                                : "line " + fallback.line() + " already gives the default");
            }
            fallback = new Rule(line, action(words.get(1), line, ""), Rule.ANY, List.of());
            return;
        }
        Action action = action(words.get(0), line, " or default");
        if (words.size() == 1) {
            throw new PolicyException(line, "expected a system call after " + action.word());
        }
        String call = words.get(1).toLowerCase(Locale.ROOT);
        if (!takesPath.containsKey(call)) {
            throw new PolicyException(line, "unknown system call " + shown(words.get(1)));
        }
        if (words.size() > 3) {
            throw new PolicyException(
                    line, "unexpected " + shown(words.get(3)) + "; give one path, in quotes if it has a space");
        }
        rules.add(
                new Rule(line, action, call, words.size() == 2 ? List.of() : List.of(glob(call, words.get(2), line))));
    }

    private Glob glob(String call, String pattern, int line) throws PolicyException {
        if (!takesPath.getOrDefault(call, false)) {
            throw new PolicyException(line, call + " takes no path");
        }
        String flaw = pattern.startsWith("~") ? "~ is not expanded; write the whole path" : Glob.flaw(pattern);
        if (flaw != null) {
            throw new PolicyException(line, "bad pattern " + shown(pattern) + ": " + flaw);
        }
        return new Glob(pattern);
    }

    private static Action action(String word, int line, String otherWords) throws PolicyException {
        for (Action action : Action.values()) {
            if (action.word().equalsIgnoreCase(word)) {
                return action;
            }
        }
        throw new PolicyException(
                line, "unknown action " + shown(word) + "; expected allow, deny, kill, log" + otherWords);
    }

    private static String shown(String word) {
        return "'" + (word.length() > MAX_SHOWN ? word.substring(0, MAX_SHOWN) + "..." : word) + "'";
    }
}
