package dev.handled.bench;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.bench.BenchApplication.QuotaException;
import dev.handled.property.RateLimit;
import org.springframework.context.annotation.Bean;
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

    /** The other starter is set up by properties alone. */
    static class Nothing {}
}
