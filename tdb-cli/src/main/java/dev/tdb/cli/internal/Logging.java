package dev.tdb.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.LoggerFactory;

/** Sets up SLF4J: Logback on stderr with {@code -v}, and otherwise nothing, not even its classes. */
public final class Logging {
    private Logging() {}

    public static void configure(int verbosity) {
        if (verbosity == 0) {
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        } else {
            Logback.start(verbosity);
        }
    }

    /** A class of its own, so that verifying {@link Logging} loads none of Logback. */
    private static final class Logback {
        static void start(int verbosity) {
            LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
            context.reset();
            PatternLayoutEncoder encoder = new PatternLayoutEncoder();
            encoder.setContext(context);
            encoder.setPattern("tdb: %relative ms %logger{0}: %.-500replace(%msg){'[^ -~]', '?'}%n");
            encoder.start();
            ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
            appender.setContext(context);
            appender.setTarget("System.err");
            appender.setEncoder(encoder);
            appender.start();
            Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
            root.setLevel(Level.WARN);
            root.addAppender(appender);
            context.getLogger("dev.tdb")
                    .setLevel(verbosity == 1 ? Level.INFO : verbosity == 2 ? Level.DEBUG : Level.TRACE);
        }
    }
}
