package dev.handled.outcome;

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

/** Prints errors whose texts may hold line breaks, whose methods may throw and whose causes may form a circle. */
final class LogSafeThrowables {

    private static final int SUMMARY_LINKS = 20;
    private static final int SUMMARY_LENGTH = 500;

    private LogSafeThrowables() {}

    /** Describes each link of the chain of causes in one line. */
    static List<String> chain(Object error) {
        List<?> links = error instanceof Throwable thrown ? CauseChain.of(thrown) : List.of(error);
        List<String> lines = new ArrayList<>();
        for (Object link : links.subList(0, Math.min(links.size(), SUMMARY_LINKS))) {
            lines.add(TextSanitizer.oneLine(TextSanitizer.cut(describe(link), SUMMARY_LENGTH)));
        }
        return lines;
    }

    /** Returns all that the error's stack trace shows, up to a limit: its causes, and what each has suppressed. */
    static List<Throwable> shownBy(Throwable error, int limit) {
        return shownBy(error, limit, identitySet()::add);
    }

    /** Leaves out each link that is not new to the caller, with all that is behind it. */
    static List<Throwable> shownBy(Throwable error, int limit, Predicate<Throwable> isNew) {
        List<Throwable> shown = new ArrayList<>();
        Consumer<@Nullable Throwable> show = link -> {
            if (link != null && shown.size() < limit && isNew.test(link)) {
                shown.add(link);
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

    /** Returns the error itself where it is safe to log, so that appenders see its real class; else a safe likeness. */
    static Throwable stackTrace(Throwable error) {
        return isSafe(error, false) ? error : likeness(error, identitySet());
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

    /** Returns a likeness of the error that shows the others as suppressed. */
    static Throwable stackTrace(Throwable error, List<Throwable> others) {
        if (others.isEmpty()) {
            return stackTrace(error);
        }
        Throwable all = likeness(error, identitySet());
        others.forEach(other -> all.addSuppressed(stackTrace(other)));
        return all;
    }

    /** Returns the links that a trace is sure to print, which for a large error are not all. */
    static Set<Throwable> printedOf(Throwable error) {
        Set<Throwable> printed = identitySet();
        likeness(error, printed);
        return printed;
    }

    /** Returns a likeness of the error and its causes, without what they have suppressed. */
    static Throwable causesOnly(Throwable error) {
        List<Throwable> links = CauseChain.of(error);
        Throwable copy = null;
        for (int i = links.size() - 1; i >= 0; i--) {
            copy = new SanitizedCopy(TextSanitizer.oneLine(describe(links.get(i))), copy);
            copy.setStackTrace(framesOf(links.get(i)));
        }
        return Objects.requireNonNull(copy);
    }

    /** Reactor's note spans lines by design. */
    private static boolean isSafe(@Nullable Throwable error, boolean lineBreaks, Set<Throwable> seen) {
        if (error == null || StackFrames.isReactorsNote(error) || !seen.add(error)) {
            return true;
        }
        String text = error + " " + error.getMessage();
        if (seen.size() > CauseChain.LIMIT
                || (!lineBreaks && text.chars().anyMatch(TextSanitizer::isControl))
                || !areWhole(error.getStackTrace())) {
            return false;
        }
        for (Throwable suppressed : error.getSuppressed()) {
            if (!isSafe(suppressed, lineBreaks, seen)) {
                return false;
            }
        }
        return isSafe(error.getCause(), lineBreaks, seen);
    }

    private static Throwable likeness(Throwable error, Set<Throwable> seen) {
        seen.add(error);
        Throwable cause = CauseChain.next(error);
        boolean follow = cause != null && !seen.contains(cause) && seen.size() < CauseChain.LIMIT;
        Throwable copy = new SanitizedCopy(
                TextSanitizer.oneLine(describe(error)), follow ? likeness(Objects.requireNonNull(cause), seen) : null);
        copy.setStackTrace(framesOf(error));
        Throwable[] all = error.getSuppressed();
        Set<List<Long>> places = new HashSet<>(); // of too many, only those that differ
        for (Throwable suppressed : all) {
            if (!seen.contains(suppressed)
                    && seen.size() < CauseChain.LIMIT
                    && (seen.size() + all.length < CauseChain.LIMIT || places.add(placesOf(suppressed)))) {
                seen.add(suppressed);
                copy.addSuppressed(StackFrames.isReactorsNote(suppressed) ? suppressed : likeness(suppressed, seen));
            }
        }
        return copy;
    }

    private static List<Long> placesOf(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, CauseChain::next)
                .limit(SUMMARY_LINKS)
                .map(StackTraceRateLimiter::placeOf)
                .toList();
    }

    /** Returns none where the exception fails to give them. */
    static StackTraceElement[] framesOf(Throwable error) {
        try {
            StackTraceElement[] frames = error.getStackTrace();
            return areWhole(frames) ? frames : new StackTraceElement[0];
        } catch (Throwable broken) {
            return new StackTraceElement[0];
        }
    }

    private static boolean areWhole(StackTraceElement @Nullable [] frames) {
        return frames != null && !Arrays.asList(frames).contains(null);
    }

    private static String describe(Object link) {
        if (link instanceof Collection<?> members && members.size() > SUMMARY_LINKS) {
            return members.size() + " failures";
        }
        try {
            return Objects.requireNonNull(link.toString());
        } catch (Throwable broken) {
            return link.getClass().getName() + " (its message failed with "
                    + broken.getClass().getName() + ")";
        }
    }

    static Set<Throwable> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>(4));
    }
}
