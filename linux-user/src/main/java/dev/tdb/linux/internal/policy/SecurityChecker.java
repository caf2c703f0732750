package dev.tdb.linux.internal.policy;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.CallObserver;
import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.Guard;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Probe;
import dev.tdb.sdt.internal.memory.GuestFault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a guest to a policy, in two steps. A probe at each system call instruction picks the rules for the call that is
 * about to be made. The kernel then has those applied in the same step in which it serves the call, so that no other
 * thread can change a path in between; and if no probe has picked rules for that very call, it picks them itself. So
 * taking the probe away, or changing registers after it, changes nothing.
 */
public final class SecurityChecker implements CallObserver, Guard {
    /** A program that could not end or return from a handler would spin, so the default does not apply to these. */
    private static final Set<String> EXEMPT = Set.of("exit", "sigreturn");

    /** More than any ABI has calls; a guest may try numbers without end. */
    private static final int MAX_SCREENINGS = 2048;

    /** The rules that may cover a call, and whether they allow it whatever its arguments. */
    private record Screening(String call, List<Rule> rules, boolean clears) {}

    private record Verdict(Rule rule, String path) {}

    private final List<Rule> rules = new ArrayList<>();
    private final Rule fallback;
    private final Consumer<String> notices;
    private final Map<String, Screening> screenings = new HashMap<>();
    private @Nullable Screening probed;

    /** Relative patterns start at {@code folder}. Each notice is one line, a byte string. */
    public SecurityChecker(Policy policy, OutsidePaths paths, String folder, Consumer<String> notices) {
        this.fallback = policy.fallback();
        this.notices = notices;
        for (Rule rule : policy.rules()) {
            List<Glob> globs = new ArrayList<>();
            rule.globs().forEach(glob -> globs.addAll(glob.anchored(folder, path -> realPath(paths, path))));
            rules.add(new Rule(rule.line(), rule.action(), rule.call(), globs));
        }
    }

    /** Inserts the probe into an address space. {@code nextCall} names the call that the running thread stands at. */
    public void attach(Instrumentation instrumentation, Supplier<String> nextCall) {
        instrumentation.insert(
                Pattern.of(InstructionClass.SYSTEM_CALL),
                Probe.Style.INLINE,
                context -> probed = screen(nextCall.get()));
    }

    @Override
    public void enter(Call call) {
        check(call, true);
    }

    /** A call that has waited reads its arguments again, and they may have changed. */
    @Override
    public void resume(Call call) {
        check(call, false);
    }

    @Override
    public void leave(Call call, long result, @Nullable Errno error) {
        probed = null;
    }

    @Override
    public void checkInterpreter(Caller call, String realPath) {
        CallRow row = CallTable.row(call.name());
        enforce(call, row, judge(call, rules, row.names(), realPath), true);
    }

    @Override
    public void checkHostProgram(Caller call, String realPath) {
        Rule rule =
                judge(call, rules, CallTable.row(call.name()).names(), realPath).rule();
        if (!rules.contains(rule)) {
            tell(call, "deny " + call.name() + " " + ByteStrings.quote(realPath) + " (a host program needs a rule)");
            throw Errno.EACCES.exception();
        }
    }

    private void check(Call call, boolean first) {
        Screening screening = probed != null && probed.call().equals(call.name()) ? probed : screen(call.name());
        // A process that has become a host program waits in an execve whose arguments are gone.
        if (screening.clears() || (!first && call.name().startsWith("exec"))) {
            return;
        }
        Attempt attempt = Attempt.of(call);
        boolean needsPaths = false;
        for (Rule rule : screening.rules()) {
            needsPaths |= rule.covers(attempt.names()) && !rule.globs().isEmpty();
        }
        Verdict verdict = judge(call, screening.rules(), attempt.names(), "");
        List<String> paths = needsPaths ? attempt.paths(call) : pathsToShow(call, attempt, verdict);
        for (int i = 0; i < paths.size(); i++) {
            Verdict next = judge(call, screening.rules(), attempt.names(), paths.get(i));
            verdict = i == 0 || next.rule().action().compareTo(verdict.rule().action()) > 0 ? next : verdict;
        }
        enforce(call, attempt.row(), verdict, first);
    }

    /** Where no rule looks at them, paths only improve a notice, and a bad one must not change the verdict. */
    private static List<String> pathsToShow(Call call, Attempt attempt, Verdict verdict) {
        Action action = verdict.rule().action();
        try {
            return action == Action.LOG || action == Action.KILL ? attempt.paths(call) : List.of();
        } catch (ErrnoException | GuestFault e) {
            return List.of();
        }
    }

    private Screening screen(String call) {
        Screening known = screenings.get(call);
        if (known != null) {
            return known;
        }
        CallRow row = CallTable.row(call);
        Set<String> names = row.names();
        List<Rule> covering = rules.stream()
                .filter(rule -> rule.covers(names) || !Attempt.hasFixedNames(row))
                .toList();
        Rule first = covering.isEmpty() ? fallback : covering.get(0);
        boolean clears = first.action() == Action.ALLOW && first.globs().isEmpty() && first.covers(names);
        Screening screening = new Screening(call, covering, clears);
        if (screenings.size() < MAX_SCREENINGS) {
            screenings.put(call, screening);
        }
        return screening;
    }

    private Verdict judge(Caller call, List<Rule> candidates, Set<String> names, String path) {
        List<String> spellings = spellings(call.files(), path);
        for (Rule rule : candidates) {
            if (rule.covers(names) && rule.matches(spellings)) {
                return new Verdict(rule, path);
            }
        }
        boolean exempt = fallback.action() != Action.LOG && !Collections.disjoint(names, EXEMPT);
        return new Verdict(exempt ? new Rule(0, Action.ALLOW, Rule.ANY, List.of()) : fallback, path);
    }

    private void enforce(Caller call, CallRow row, Verdict verdict, boolean first) {
        Rule rule = verdict.rule();
        if (rule.action() == Action.KILL || (rule.action() == Action.LOG && first)) {
            String path = verdict.path().isEmpty() ? "" : " " + ByteStrings.quote(verdict.path());
            String family = row.names().contains(rule.call()) ? rule.call() : row.name();
            tell(
                    call,
                    rule.action().word() + " " + family + path + " (line " + rule.line() + ", pid " + call.pid() + ")");
        }
        if (rule.action() == Action.KILL) {
            call.raise(Signal.SIGKILL);
        }
        if (rule.action().compareTo(Action.DENY) >= 0) {
            throw Errno.EACCES.exception();
        }
    }

    private void tell(Caller call, String notice) {
        if (!call.isReplayed()) {
            notices.accept("policy: " + notice);
        }
    }

    /** A file's real path, and the ones by which the guest knows it in the sysroot or in its own part of /proc. */
    private static List<String> spellings(ProcessFiles files, String path) {
        if (path.isEmpty()) {
            return List.of();
        }
        String own = "/proc/" + files.pid() + "/";
        return List.of(
                path,
                path.startsWith(own)
                        ? "/proc/self/" + path.substring(own.length())
                        : files.sysroot().guestPath(path));
    }

    /** Follows the links in as much of a path as exists. */
    private static String realPath(OutsidePaths paths, String path) {
        int slash = path.lastIndexOf('/');
        if (slash < 0 || path.startsWith("/proc/") || path.startsWith("/dev/")) {
            return CallPaths.tidy(path);
        }
        try {
            return paths.realPath(path);
        } catch (ErrnoException e) {
            return CallPaths.tidy(realPath(paths, path.substring(0, slash)) + path.substring(slash));
        }
    }
}
