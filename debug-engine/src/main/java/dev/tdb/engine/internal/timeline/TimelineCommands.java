package dev.tdb.engine.internal.timeline;

import dev.tdb.engine.internal.monitor.MonitorCommand;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The monitor commands that show and steer history. */
public final class TimelineCommands {
    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,18})\\s*([a-z]*)");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_.-]{0,63}");
    private static final String GOTO_USAGE = "TIME|+N|-N|NAME|start|end";
    private static final String EXEC_HINT = "another program starts there; 'catch exec' and 'continue' lead into it";
    private static final String RECORD_USAGE = "[on|off|budget auto|SIZE|spacing auto|Nms|N]";

    private static final int MAX_BOOKMARKS = 10_000;

    private final Timeline timeline;
    private final LongPredicate travel;

    /** {@code travel} takes the guest to a time, and says whether it got there. */
    public TimelineCommands(Timeline timeline, LongPredicate travel) {
        this.timeline = timeline;
        this.travel = travel;
    }

    public List<MonitorCommand> commands() {
        return List.of(
                new MonitorCommand("record", RECORD_USAGE, "Show or change how history is kept", this::record),
                new MonitorCommand("when", "", "Show the time, and the range of history", arguments -> when()),
                new MonitorCommand(
                        "bookmark", "[[delete] NAME]", "Name the present time, or list the names", this::bookmark),
                new MonitorCommand("goto", GOTO_USAGE, "Go to a time or a bookmark", this::goTo),
                new MonitorCommand("goto-output", "TEXT", "Go to the write that printed a text", this::goToOutput));
    }

    private String record(String arguments) throws MonitorException {
        timeline.settle();
        String[] words = arguments.toLowerCase(Locale.ROOT).split("\\s+", 2);
        String value = words.length > 1 ? words[1] : "";
        switch (words[0].equals("budget") || words[0].equals("spacing") ? words[0] : String.join(" ", words)) {
            case "" -> {}
            case "on" -> timeline.setRecording(true);
            case "off" -> stopRecording();
            case "budget" -> setBudget(value);
            case "spacing" -> timeline.recorder().setSpacing(spacing(value));
            default -> throw new MonitorException("usage: monitor record " + RECORD_USAGE);
        }
        Checkpoints checkpoints = timeline.checkpoints();
        String settings = "budget " + (checkpoints.budget().bytes() >> 20) + " MiB, spacing "
                + timeline.recorder().spacing() + "\n";
        if (!timeline.recorder().isOn()) {
            return "history is off; " + settings;
        }
        return String.format(
                Locale.ROOT,
                "history is on: %d checkpoints, %.1f MiB used; %s",
                checkpoints.count(),
                checkpoints.bytes() / (double) (1 << 20),
                settings);
    }

    private void setBudget(String value) throws MonitorException {
        Checkpoints checkpoints = timeline.checkpoints();
        Budget budget = checkpoints.budget();
        OptionalLong bytes = value.equals("auto") ? OptionalLong.empty() : OptionalLong.of(budget(value));
        long least = Math.max(budget.least(), checkpoints.need(timeline.time()));
        if (bytes.isPresent() && bytes.getAsLong() > budget.most()) {
            throw new MonitorException(
                    "that budget cannot be met: tdb has room for " + (budget.most() >> 20) + "M of history");
        }
        if (bytes.isPresent() && bytes.getAsLong() < least) {
            throw new MonitorException(
                    "that budget cannot be met: this history needs " + Math.ceilDiv(least, 1 << 20) + "M or more");
        }
        budget.choose(bytes);
        checkpoints.fit(timeline.time());
        timeline.recorder().replan();
    }

    private void stopRecording() throws MonitorException {
        if (!timeline.history().isChangeable()) {
            throw new MonitorException("history cannot be turned off while a recording is replayed");
        }
        if (timeline.isInPast() || timeline.editing().isOnDetour()) {
            throw new MonitorException("history cannot be turned off in the past; 'monitor goto end' first");
        }
        timeline.setRecording(false);
    }

    private String when() {
        timeline.settle();
        if (timeline.endedProcess() != 0) {
            return "the program has ended; " + range() + "\n";
        }
        GuestThread thread = timeline.thread(timeline.history().turn());
        String now = "time " + timeline.time() + (thread == null ? "" : " in thread " + thread.tid());
        if (timeline.editing().isOnDetour()) {
            return now + ", inside a function called from the past\n";
        }
        return timeline.recorder().isOn() ? now + "; " + range() + "\n" : now + "; history is off\n";
    }

    private String bookmark(String name) throws MonitorException {
        timeline.settle();
        Map<String, Long> bookmarks = timeline.bookmarks();
        if (name.isEmpty()) {
            return bookmarks.isEmpty()
                    ? "no bookmarks\n"
                    : bookmarks.entrySet().stream()
                            .sorted(Map.Entry.comparingByValue())
                            .map(mark -> describe(mark.getKey(), mark.getValue()))
                            .collect(Collectors.joining());
        }
        String[] words = name.split("\\s+", 2);
        if (words.length == 2 && words[0].equals("delete")) {
            if (bookmarks.remove(words[1]) == null) {
                throw noBookmark(words[1]);
            }
            return "";
        }
        requireHistory();
        if (!NAME.matcher(name).matches() || name.equals("start") || name.equals("end")) {
            throw new MonitorException("a bookmark's name is one word that starts with a letter, and not start or end");
        }
        if (timeline.editing().isOnDetour()) {
            throw new MonitorException("a function called from the past is no part of history");
        }
        if (bookmarks.size() >= MAX_BOOKMARKS && !bookmarks.containsKey(name)) {
            throw new MonitorException("there are " + MAX_BOOKMARKS + " bookmarks already");
        }
        bookmarks.put(name, timeline.now());
        return describe(name, timeline.now());
    }

    private String describe(String name, long time) {
        return name + " is time " + time + (time < timeline.start() ? ", before history begins\n" : "\n");
    }

    private String goTo(String place) throws MonitorException {
        timeline.settle();
        requireHistory();
        Long mark = timeline.bookmarks().get(place);
        if (mark != null) {
            return travelTo(mark);
        } else if (place.equals("start")) {
            return travelTo(timeline.start());
        } else if (place.equals("end")) {
            if (timeline.endedProcess() != 0) {
                return wayBack(timeline.end());
            }
            return arrival(travel.test(timeline.furthest())) + (timeline.endsInExec() ? EXEC_HINT + "\n" : "");
        } else if (place.matches("\\d{1,18}")) {
            return travelTo(Long.parseLong(place));
        } else if (place.matches("[+-]\\s*\\d{1,18}")) {
            return travelTo(timeline.now() + Long.parseLong(place.replaceAll("\\s", "")));
        }
        throw place.isEmpty() ? new MonitorException("usage: monitor goto " + GOTO_USAGE) : noBookmark(place);
    }

    private String goToOutput(String given) throws MonitorException {
        timeline.settle();
        requireHistory();
        boolean quoted = given.length() >= 2 && given.startsWith("\"") && given.endsWith("\"");
        String text = quoted ? unescape(given.substring(1, given.length() - 1)) : given;
        if (text.isEmpty()) {
            throw new MonitorException("usage: monitor goto-output TEXT");
        }
        long written = timeline.history()
                .findOutput(new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1))
                .orElseThrow(() -> new MonitorException(
                        "history has no such output; text that the program has buffered is not written yet"));
        return travelTo(written - 1);
    }

    private String travelTo(long time) throws MonitorException {
        if (time >= timeline.start() && time <= timeline.furthest()) {
            if (timeline.endedProcess() != 0) {
                return wayBack(time);
            }
            long origin = timeline.time();
            boolean arrived = travel.test(time);
            if (!arrived || timeline.time() >= time) {
                return arrival(arrived);
            }
            // The recording has turned out to end sooner, and a command that fails moves nothing.
            if (!travel.test(origin)) {
                return arrival(false);
            }
        }
        throw new MonitorException(
                "time " + time + " is out of reach: " + range() + (timeline.endsInExec() ? "; " + EXEC_HINT : ""));
    }

    /** A debugger cannot be handed a process that it has not asked for. */
    private String wayBack(long time) {
        return "the program has ended; 'tdb goto " + time + "' brings it back, and so does 'attach "
                + timeline.endedProcess() + "'\n";
    }

    private static MonitorException noBookmark(String name) {
        return new MonitorException("no bookmark is named '" + name + "'");
    }

    private String arrival(boolean arrived) {
        return (arrived ? "" : "interrupted at ") + when();
    }

    private String range() {
        return "history runs from " + timeline.start() + " to " + timeline.end();
    }

    private void requireHistory() throws MonitorException {
        if (!timeline.recorder().isOn()) {
            throw new MonitorException(Timeline.OFF);
        }
    }

    private static String unescape(String text) throws MonitorException {
        try {
            return text.translateEscapes();
        } catch (IllegalArgumentException e) {
            throw new MonitorException("the quoted text has an escape that C does not");
        }
    }

    private static long budget(String text) throws MonitorException {
        Matcher amount = AMOUNT.matcher(text);
        int unit = amount.matches()
                ? List.of("", "k", "m", "g").indexOf(amount.group(2).replaceAll("i?b$", ""))
                : -1;
        double bytes = unit < 0 ? 0 : Math.scalb(Double.parseDouble(amount.group(1)), 10 * unit);
        if (bytes < Budget.MIN) {
            throw new MonitorException("the budget is auto, or a size of at least 1M, such as 512M or 2G");
        }
        return (long) bytes;
    }

    private static Spacing spacing(String text) throws MonitorException {
        if (text.equals("auto")) {
            return Spacing.AUTO;
        }
        Matcher amount = AMOUNT.matcher(text);
        long count = amount.matches() ? Long.parseLong(amount.group(1)) : 0;
        if (count > 0 && (amount.group(2).isEmpty() || amount.group(2).equals("ms"))) {
            return new Spacing(
                    amount.group(2).isEmpty() ? Spacing.Unit.INSTRUCTIONS : Spacing.Unit.MILLISECONDS, count);
        }
        throw new MonitorException("the spacing is auto, a time such as 20ms, or a number of instructions");
    }
}
