package consumer;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class Consumer {

    static final class QuotaException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public static void main(String[] args) {
        SpringApplication.run(Consumer.class, args);
    }

    @Bean
    Handle<RateLimit> quota() {
        return Handle.on(QuotaException.class, e -> RateLimit.after(Duration.ofSeconds(30)));
    }

    @GetMapping("/thrown")
    String thrown() {
        throw new IllegalStateException(new QuotaException());
    }

    @GetMapping("/returned")
    Result<String, QuotaException> returned(@RequestParam int left) {
        return left > 0 ? Result.ok("served") : Result.err(new QuotaException());
    }

    @AsProblem(kind = ErrorKind.CONFLICT, code = "sold_out", message = "No {item} left")
    record SoldOut(String item) {}

    @GetMapping("/declared")
    Result<String, SoldOut> declared() {
        return Result.err(new SoldOut("tea"));
    }
}
