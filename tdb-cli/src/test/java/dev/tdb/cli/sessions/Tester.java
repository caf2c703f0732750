package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;

/** Runs sessions in batches that share a bench, and boils a failure down. */
record Tester(Surveys surveys) {
    /** Keeps a batch within the processor time that its gdb and tdb are allowed. */
    private static final int BATCH = 200;

    /** Gives the failures in the order of their seeds. {@code onFailure} hears of each at once. */
    List<Failure> run(List<Session> sessions, int jobs, Consumer<Failure> onFailure) {
        try (ExecutorService workers = Executors.newFixedThreadPool(jobs)) {
            List<CompletableFuture<List<Failure>>> results = batches(sessions).stream()
                    .map(batch -> CompletableFuture.supplyAsync(() -> run(batch, onFailure), workers))
                    .toList();
            return results.stream()
                    .flatMap(result -> result.join().stream())
                    .sorted(Comparator.comparingLong(
                            failure -> failure.session().seed()))
                    .toList();
        }
    }

    /** The longest first, so that the workers end together; and sorted by program, which gdb then reads once. */
    private static List<List<Session>> batches(List<Session> sessions) {
        return sessions.stream()
                .sorted(Comparator.comparing(Session::program))
                .collect(Collectors.groupingBy(Session::setting))
                .values()
                .stream()
                .flatMap(group -> group.stream().gather(Gatherers.windowFixed(BATCH)))
                .sorted(Comparator.comparingInt(batch -> -batch.size()))
                .toList();
    }

    private List<Failure> run(List<Session> batch, Consumer<Failure> onFailure) {
        List<Failure> failures = new ArrayList<>();
        try (Bench bench = new Bench(batch.getFirst().setting(), surveys)) {
            for (Session session : batch) {
                bench.run(session).ifPresent(onFailure.andThen(failures::add));
            }
        }
        return failures;
    }

    /** The same failure from as few actions as will do; empty if it does not happen in a new gdb and tdb. */
    Optional<Failure> shrink(Failure failure) {
        Session session = failure.session();
        try (Bench bench = new Bench(session.setting(), surveys)) {
            if (bench.run(session).filter(failure::isLike).isEmpty()) {
                return Optional.empty();
            }
            List<Action> fewest = Shrinker.shrink(
                    session.actions(),
                    actions -> bench.run(session.with(actions))
                            .filter(failure::isLike)
                            .isPresent());
            return bench.run(session.with(fewest));
        }
    }

    /** What to show of a failure. */
    String report(Failure failure) {
        return shrink(failure)
                .map(Failure::toString)
                .orElse("# This failed only after other sessions in the same gdb and tdb.\n" + failure);
    }
}
