package dev.handled.internal.exception;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads an exception's stack trace, for types whose meaning depends on where they were thrown. */
public final class StackFrames {

    /** Low-level packages that only act on behalf of their caller. */
    private static final List<String> PLATFORM = List.of("java.", "javax.", "jdk.", "sun.", "okio.");

    private static final List<String> FILES =
            List.of("java.io.FileInputStream", "java.io.FileOutputStream", "java.io.RandomAccessFile");

    private StackFrames() {}

    /**
     * Returns the original frames. Reactor's checkpoints, which WebFlux adds to every request, move all frames but one
     * to a suppressed exception.
     */
    public static Stream<StackTraceElement> of(Throwable error) {
        for (Throwable note : error.getSuppressed()) {
            if (isReactorsNote(note)) {
                return Arrays.stream(note.getStackTrace());
            }
        }
        return Arrays.stream(error.getStackTrace());
    }

    /** Whether this is the suppressed exception in which Reactor lists the operators that an error passed through. */
    public static boolean isReactorsNote(Throwable suppressed) {
        return suppressed.getClass().getName().equals("reactor.core.publisher.FluxOnAssembly$OnAssemblyException");
    }

    /** Names the class of the first frame that is not one of the helpers, such as a factory method. */
    public static Optional<String> maker(Throwable error, Predicate<String> helpers) {
        return of(error)
                .map(StackTraceElement::getClassName)
                .filter(helpers.negate())
                .findFirst();
    }

    /**
     * Whether the JDK threw the exception during file I/O. {@code FileChannel} transfers do not count, because the
     * failure may be on the socket side.
     */
    public static boolean comeFromAFile(Throwable error) {
        return of(error)
                .takeWhile(frame -> isIn(frame, PLATFORM))
                .anyMatch(frame -> isIn(frame, FILES)
                        || (frame.getClassName().equals("sun.nio.ch.FileChannelImpl")
                                && List.of("read", "write").contains(frame.getMethodName())));
    }

    /** Whether the first code on the stack that is not the platform's is in one of these packages. */
    public static boolean madeBy(Throwable error, String... packages) {
        return of(error)
                .filter(frame -> !isIn(frame, PLATFORM))
                .limit(1)
                .anyMatch(frame -> isIn(frame, List.of(packages)));
    }

    /** Whether any class on the stack has a name that starts with one of these. */
    public static boolean include(Throwable error, String... prefixes) {
        return of(error).anyMatch(frame -> isIn(frame, List.of(prefixes)));
    }

    private static boolean isIn(StackTraceElement frame, List<String> prefixes) {
        return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
    }
}
