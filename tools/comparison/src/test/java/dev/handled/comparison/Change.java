package dev.handled.comparison;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The intended changes, as {@code docs/migrating.md} lists them. Each turns what was seen without the starter into what
 * must be seen with it; whatever is still different then is harm.
 */
enum Change {
    BODY {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            boolean frameworks = expected.body().contains("\"timestamp\":0")
                    || expected.body().contains("Whitelabel Error Page")
                    || (expected.body().matches("|Access Denied")
                            && !call.path().startsWith("/own/")
                            && Set.of(401, 403).contains(expected.status()));
            if (!frameworks || !on.isProblem()) {
                return expected;
            }
            expected.takeHeaders(
                    on, "content-type", "content-length", "transfer-encoding", "content-language", "connection");
            expected.headers().put("cache-control", List.of("no-store"));
            if (!on.headers().containsKey("pragma")) {
                expected.headers().keySet().removeAll(Set.of("pragma", "expires"));
            }
            if (on.status() == 405 || on.status() == 415) { // Boot's reactive handler drops these
                Stream.of("allow", "accept")
                        .forEach(name -> expected.headers().computeIfAbsent(name, on.headers()::get));
            }
            return expected.with(expected.status(), on.body());
        }
    },

    STATUS {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            return call.status() != 0 ? expected.with(call.status(), expected.body()) : expected;
        }
    },

    DECLARED_EXCEPTIONS {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            boolean fromFilter = call.path().startsWith("/filter/");
            if (call.declared()) {
                expected.filters()
                        .replaceAll(saw -> saw.matches("(REQUEST|ASYNC) " + (fromFilter ? "outer.*" : ".*"))
                                ? saw.replaceAll(": .*", ": nothing")
                                : saw);
            }
            return expected;
        }
    },

    ERROR_DISPATCH {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            if (isOurs(on)) {
                expected.filters().removeIf(saw -> saw.startsWith("ERROR ") || saw.startsWith("INCLUDE "));
            }
            return expected;
        }
    },

    LOG {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            if (isOurs(on)) {
                expected.logs().removeIf(REPLACED.asPredicate());
                int status = on.isProblem() ? on.status() : 500;
                if (status >= 500) {
                    expected.logs().add("dev.handled.failures " + (status == 500 ? "ERROR" : "WARN"));
                }
            }
            return expected;
        }
    },

    SPAN {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {

            if (isOurs(on)) {
                // Where the span failed before, it is by the same exception, but once.
                String exception = Stream.of(expected.span(), on.span(), List.of("any"))
                        .flatMap(List::stream)
                        .findFirst()
                        .orElseThrow();
                expected.span().clear();
                if (!on.isProblem() || on.status() >= 500) {
                    expected.span().add(exception);
                }
            }
            return expected;
        }
    },

    CORS {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            if (on.isProblem() && call.headers().contains("https://shop.example")) {
                expected.headers().put("access-control-allow-origin", List.of("https://shop.example"));
                expected.takeHeaders(on, "vary");
            }
            return expected;
        }
    },

    RETRY_HEADERS {
        @Override
        Seen apply(Seen expected, Seen on, Call call) {
            call.retryHeaders().forEach((name, value) -> expected.headers().put(name, List.of(value)));
            return expected;
        }
    };

    /** The loggers by which the servers and Spring report a failure that nothing handled. */
    private static final Pattern REPLACED =
            Pattern.compile("^org\\.apache\\.catalina\\.core\\.ContainerBase\\.|^reactor\\.netty\\.http\\.server\\."
                    + "|\\.(DefaultHandlerExceptionResolver|AbstractErrorWebExceptionHandler|HttpWebHandlerAdapter) ");

    abstract Seen apply(Seen expected, Seen on, Call call);

    private static boolean isOurs(Seen on) {
        return on.isProblem() || on.body().equals(Seen.BROKEN_OFF);
    }

    static Seen expectedFrom(Seen off, Seen on, Call call) {
        Seen expected = off.copy();
        for (Change change : values()) {
            expected = change.apply(expected, on, call);
        }
        return expected;
    }
}
