package dev.handled.bare;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.catalog.ProblemType;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.retry.Retrier;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Runs in a JVM of its own, on a class path that lacks most libraries, and prints what its failures come to. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class BareApplication {

    @Bean
    Handle<Problem> quota() {
        return Handle.on(
                ArithmeticException.class,
                error -> Problem.of(ErrorKind.RATE_LIMITED)
                        .with(RateLimit.after(Duration.ofSeconds(30)))
                        .extension("plan", "free"));
    }

    @Bean
    ProblemType<ArrayStoreException> declared() {
        return ProblemType.of(ArrayStoreException.class, ErrorKind.CONFLICT);
    }

    @Bean
    Problem constant() {
        return Problem.of(ErrorKind.CONFLICT);
    }

    @RestController
    @ConditionalOnWebApplication
    static class Api {
        @GetMapping("/divide")
        String divide(@RequestParam int by) {
            return Integer.toString(1 / by);
        }
    }

    public static void main(String[] args) throws Exception {
        try (ConfigurableApplicationContext context = SpringApplication.run(BareApplication.class, args)) {
            System.out.println(Outcome.of(
                    context.getBean(HandleRegistry.class),
                    new IllegalStateException(new IOException(new ArithmeticException()))));
            System.out.println(context.getBean(Retrier.class).call(() -> "called"));
            OutcomeResolver resolver = context.getBean(OutcomeResolver.class);
            System.out.println(resolver.describe(resolver.resolve(new ArithmeticException()), Locale::getDefault));
            String port = context.getEnvironment().getProperty("local.server.port");
            for (String query : port == null ? List.<String>of() : List.of("?by=0", "?by=x", "")) {
                HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/divide" + query))
                        .build();
                System.out.println(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .body());
            }
        }
    }
}
