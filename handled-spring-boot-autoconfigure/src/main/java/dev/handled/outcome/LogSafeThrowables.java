package dev.handled.outcome;

import dev.handled.internal.exception.CallTargets;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.SanitizedCopy;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.text.TextSanitizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prepares exceptions for the log. Their messages may hold line breaks, their methods may throw, and their causes may
 * form a cycle.
 */
final class LogSafeThrowables {

    private static final int SUMMARY_EXCEPTIONS = 20;
    private static final int SUMMARY_LENGTH = 500;

    private LogSafeThrowables() {}

    /** Describes each exception in the cause chain in one line. */
    static List<String> chain(Object error) {
        List<?> exceptions = error instanceof Throwable thrown ? CauseChain.of(thrown) : List.of(error);
        List<String> lines = new ArrayList<>();
        for (Object exception : exceptions.subList(0, Math.min(exceptions.size(), SUMMARY_EXCEPTIONS))) {
            lines.add(TextSanitizer.oneLine(TextSanitizer.cut(describe(exception), SUMMARY_LENGTH)));
        }
        return lines;
    }

    /** Returns the exceptions that a stack trace shows, up to a limit: the causes, and what each has suppressed. */
    static List<Throwable> shownBy(Throwable error, int limit) {
        return shownBy(error, limit, identitySet()::add);
    }

    /** Leaves out each exception that fails the predicate, with its causes. */
    static List<Throwable> shownBy(Throwable error, int limit, Predicate<Throwable> isNew) {
        List<Throwable> shown = new ArrayList<>();
        Consumer<@Nullable Throwable> show = exception -> {
            if (exception != null && shown.size() < limit && isNew.test(exception)) {
                shown.add(exception);
            }
        };
        show.accept(error);
        for (int i = 0; i < shown.size() && shown.size() < limit; i++) {
            show.accept(CauseChain.next(shown.get(i)));
            for (Throwable suppressed : shown.get(i).getSuppressed()) {
                show.accept(suppressed);
            }
        }
        return shown;
    }

    /**
     * Returns the error itself where it is safe to log, so that appenders see its real class; else a sanitised copy.
     */
    static Throwable stackTrace(Throwable error) {
        return isSafe(error, false) ? error : sanitizedCopy(error, identitySet());
    }

    /** Whether an appender that escapes line breaks itself can print the error without failing. */
    static boolean canBePrinted(Throwable error) {
        return isSafe(error, true);
    }

    private static boolean isSafe(Throwable error, boolean lineBreaks) {
        try {
            return isSafe(error, lineBreaks, identitySet());
        } catch (Throwable broken) {
            return false;
        }
    }

    /** Returns a sanitised copy of the error that shows the others as suppressed. */
    static Throwable stackTrace(Throwable error, List<Throwable> others) {
        if (others.isEmpty()) {
            return stackTrace(error);
        }
        Throwable all = sanitizedCopy(error, identitySet());
        others.forEach(other -> all.addSuppressed(stackTrace(other)));
        return all;
    }

    /** Returns the exceptions that a stack trace is sure to print, which for a large error are not all. */
    static Set<Throwable> printedOf(Throwable error) {
        Set<Throwable> printed = identitySet();
        sanitizedCopy(error, printed);
        return printed;
    }

    /** Returns a sanitised copy of the error and its causes, without their suppressed exceptions. */
    static Throwable causesOnly(Throwable error) {
        List<Throwable> exceptions = CauseChain.of(error);
        Throwable copy = null;
        for (int i = exceptions.size() - 1; i >= 0; i--) {
            copy = new SanitizedCopy(TextSanitizer.oneLine(describe(exceptions.get(i))), copy);
            copy.setStackTrace(framesOf(exceptions.get(i)));
        }
        return Objects.requireNonNull(copy);
    }

    /** Reactor's traceback spans lines by design, and counts as safe. */
    private static boolean isSafe(@Nullable Throwable error, boolean lineBreaks, Set<Throwable> seen) {
        if (error == null || StackFrames.isReactorsNote(error) || !seen.add(error)) {
            return true;
        }
        String text = error + " " + error.getMessage();
        if (seen.size() > CauseChain.LIMIT
                || (!lineBreaks && text.chars().anyMatch(TextSanitizer::isControl))
                || !areValid(error.getStackTrace())) {
            return false;
        }
        for (Throwable suppressed : error.getSuppressed()) {
            if (!isSafe(suppressed, lineBreaks, seen)) {
                return false;
            }
        }
        return isSafe(error.getCause(), lineBreaks, seen);
    }

    private static Throwable sanitizedCopy(Throwable error, Set<Throwable> seen) {
        seen.add(error);
        Throwable cause = CauseChain.next(error);
        boolean follow = cause != null && !seen.contains(cause) && seen.size() < CauseChain.LIMIT;
        Throwable copy = new SanitizedCopy(
                TextSanitizer.oneLine(describe(error)),
                follow ? sanitizedCopy(Objects.requireNonNull(cause), seen) : null);
        copy.setStackTrace(framesOf(error));
        Throwable[] all = error.getSuppressed();
        Set<List<Long>> signatures = new HashSet<>(); // past the limit, only distinct stack traces are kept
        for (Throwable suppressed : all) {
            if (!seen.contains(suppressed)
                    && seen.size() < CauseChain.LIMIT
                    && (seen.size() + all.length < CauseChain.LIMIT || signatures.add(signaturesOf(suppressed)))) {
                seen.add(suppressed);
                copy.addSuppressed(
                        StackFrames.isReactorsNote(suppressed) ? suppressed : sanitizedCopy(suppressed, seen));
            }
        }
        return copy;
    }

    private static List<Long> signaturesOf(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, CauseChain::next)
                .limit(SUMMARY_EXCEPTIONS)
                .map(StackTraceRateLimiter::signatureOf)
                .toList();
    }

    /** Returns the stack frames, or none if {@code getStackTrace()} fails. */
    static StackTraceElement[] framesOf(Throwable error) {
        try {
            StackTraceElement[] frames = error.getStackTrace();
            return areValid(frames) ? frames : new StackTraceElement[0];
        } catch (Throwable broken) {
            return new StackTraceElement[0];
        }
    }

    private static boolean areValid(StackTraceElement @Nullable [] frames) {
        return frames != null && !Arrays.asList(frames).contains(null);
    }

    private static String describe(Object exception) {
        if (exception instanceof Collection<?> members && members.size() > SUMMARY_EXCEPTIONS) {
            return members.size() + " failures";
        }
        try {
            return Objects.requireNonNull(exception.toString()) + CallTargets.suffixFor(exception);
        } catch (Throwable broken) {
            return exception.getClass().getName() + " (its message failed with "
                    + broken.getClass().getName() + ")";
        }
    }

    static Set<Throwable> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>(4));
    }
}
