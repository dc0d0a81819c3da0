package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * The thread-local context inside the application's filters: the request scope, the locale, the MDC and the security
 * context. The filters have cleared it by the time an exception gets its response, but the log entry and the
 * customizers need it.
 */
final class ThreadContextSnapshot {

    private static final boolean SLF4J =
            ClassUtils.isPresent("org.slf4j.MDC", ThreadContextSnapshot.class.getClassLoader());
    private static final boolean SECURITY = ClassUtils.isPresent(
            "org.springframework.security.core.AuthenticationException", ThreadContextSnapshot.class.getClassLoader());

    /** Each restores one part of the context, and returns the action that undoes that. */
    private final List<Supplier<Runnable>> parts = new ArrayList<>(4);

    ThreadContextSnapshot(HttpServletRequest request, HttpServletResponse response) {
        // The dispatcher's own attributes refuse all use once it has returned.
        parts.add(part(
                new ServletRequestAttributes(request, response),
                RequestContextHolder::getRequestAttributes,
                RequestContextHolder::setRequestAttributes));
        parts.add(part(
                LocaleContextHolder.getLocaleContext(),
                LocaleContextHolder::getLocaleContext,
                LocaleContextHolder::setLocaleContext));
        if (SLF4J) {
            parts.add(Logging.part());
        }
        if (SECURITY) {
            parts.add(Security.part());
        }
    }

    <T> T around(Supplier<T> action) {
        List<Runnable> undo = new ArrayList<>(parts.size());
        parts.forEach(part -> undo.add(part.get()));
        try {
            return action.get();
        } finally {
            undo.forEach(Runnable::run);
        }
    }

    private static <T> Supplier<Runnable> part(
            @Nullable T inside, Supplier<@Nullable T> get, Consumer<@Nullable T> set) {
        return () -> {
            T outside = get.get();
            set.accept(inside);
            return () -> set.accept(outside);
        };
    }

    /** Loaded only where SLF4J is present. */
    private static final class Logging {

        static Supplier<Runnable> part() {
            return ThreadContextSnapshot.part(entries(), Logging::entries, MDC::setContextMap);
        }

        private static Map<String, String> entries() {
            return Objects.requireNonNullElseGet(MDC.getCopyOfContextMap(), Map::of);
        }
    }

    /** Loaded only where Spring Security is present. */
    private static final class Security {

        static Supplier<Runnable> part() {

            Supplier<SecurityContext> inside = SecurityContextHolder.getDeferredContext();
            return () -> {
                SecurityContext outside = SecurityContextHolder.getContext();
                SecurityContextHolder.setDeferredContext(inside);
                return outside.getAuthentication() == null
                        ? SecurityContextHolder::clearContext
                        : () -> SecurityContextHolder.setContext(outside);
            };
        }
    }
}
