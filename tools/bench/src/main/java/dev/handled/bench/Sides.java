package dev.handled.bench;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.bench.BenchApplication.QuotaException;
import dev.handled.property.RateLimit;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.charset.StandardCharsets;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** What each side adds to the application. */
final class Sides {

    private Sides() {}

    @RestController
    static class Handled {

        @Bean
        Handle<RateLimit> quota() {
            return Handle.on(QuotaException.class, e -> RateLimit.after(BenchApplication.WAIT));
        }

        @GetMapping("/returned")
        Result<BenchApplication.Order, RateLimit> returned() {
            return Result.err(RateLimit.after(BenchApplication.WAIT));
        }
    }

    /** An application that has an advice of its own for something else, beside the starter. */
    @RestControllerAdvice
    @Import(Handled.class)
    static class HandledBesideAdvice {

        @ExceptionHandler
        ProblemDetail unrelated(ArithmeticException error) {
            return ProblemDetail.forStatus(400);
        }
    }

    /** Sends the same members and headers as the starter. */
    @RestController
    @RestControllerAdvice
    static class HandWritten {

        @ExceptionHandler(QuotaException.class)
        ResponseEntity<ProblemDetail> limited() {
            ProblemDetail problem = ProblemDetail.forStatus(429);
            problem.setProperty("code", "rate_limited");
            problem.setProperty("retryable", true);
            problem.setProperty("retryAfter", BenchApplication.WAIT.toSeconds());
            return ResponseEntity.status(429)
                    .header("Retry-After", Long.toString(BenchApplication.WAIT.toSeconds()))
                    .header("Cache-Control", "no-store")
                    .body(problem);
        }

        @GetMapping("/returned")
        ResponseEntity<ProblemDetail> returned() {
            return limited();
        }
    }

    /** The most that any library could reach for a filter's exception: it sends the starter's reply from a constant. */
    static class Ceiling {

        private static final byte[] BODY = """
        {"title":"Too Many Requests","status":429,"instance":"/filter","code":"rate_limited","retryable":true,"retryAfter":30}""".getBytes(StandardCharsets.UTF_8);

        @Bean
        FilterRegistrationBean<Filter> constantReply() {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (QuotaException spent) {
                    HttpServletResponse reply = (HttpServletResponse) response;
                    reply.setStatus(429);
                    reply.setHeader("Retry-After", "30");
                    reply.setHeader("Cache-Control", "no-store");
                    reply.setContentType("application/problem+json");
                    reply.setContentLength(BODY.length);
                    reply.getOutputStream().write(BODY);
                }
            });
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
            return registration;
        }
    }

    /** The other starter is set up by properties alone. */
    static class Nothing {}
}
