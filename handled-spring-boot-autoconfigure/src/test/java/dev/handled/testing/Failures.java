package dev.handled.testing;

import dev.handled.Handle;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An application that raises a named failure at a named place: {@code /{place}/{name}}. It runs on both stacks. */
@Configuration(proxyBeanMethods = false)
@Import(Failures.Controller.class)
public class Failures {

    public static final class QuotaException extends Exception {}

    public static final class OrderMissing extends RuntimeException {}

    @ResponseStatus(code = HttpStatus.LOCKED, reason = "order.locked")
    public static final class Locked extends RuntimeException {}

    public record Parcel(int weightInGrams) {}

    public static class Unwritable {
        public String getValue() {
            throw new IllegalStateException("secret");
        }
    }

    @Bean
    Handle<RateLimit> quota() {
        return Handle.on(
                QuotaException.class,
                e -> RateLimit.after(Duration.ofMillis(29_001))
                        .withDebug("secret")
                        .withQuota(100, 0, Duration.ofMinutes(1)));
    }

    @Bean
    Handle<Problem> missingOrder() {
        return Handle.on(
                OrderMissing.class,
                e -> Problem.of(ErrorKind.NOT_FOUND).code("order_missing").message("No order {0} ${x} %s"));
    }

    public static Throwable named(String name) {
        return switch (name) {
            case "quota" -> new QuotaException();
            case "deep" ->
                Stream.<Throwable>iterate(new QuotaException(), cause -> HandledException.stackless("secret", cause))
                        .skip(200)
                        .findFirst()
                        .orElseThrow();
            case "missing" -> new OrderMissing();
            case "unknown-wait" -> new HandledException("secret", null, RateLimit.unknownWait());
            case "bug" -> new IllegalArgumentException("secret");
            case "error" -> new AssertionError("secret");
            case "eof" -> new UncheckedIOException(new EOFException("secret"));
            case "pipe" -> new IOException("Broken pipe");
            case "barrier" -> Problem.of(ErrorKind.INTERNAL).toException(new QuotaException());
            case "annotated" -> new RuntimeException(new Locked());
            case "status" -> new ResponseStatusException(HttpStatusCode.valueOf(499), "Too slow");
            case "unchanged" -> new ResponseStatusException(HttpStatus.NOT_MODIFIED);
            case "response" -> errorResponse();
            case "anonymous" -> Problem.of(ErrorKind.UNAUTHENTICATED).toException();
            case "composite" ->
                Exceptions.multiple(
                        new HandledException("secret", null, RateLimit.after(Duration.ofSeconds(1))),
                        new QuotaException());
            case "extensions" ->
                Problem.of(ErrorKind.CONFLICT)
                        .extension("status", 200)
                        .extension("bad", new Unwritable())
                        .extension("cause", new IOException("secret"))
                        .extension("parcel", new Parcel(5))
                        .toException();
            case "headers" -> splitHeaders();
            case "cycle" -> cycle();
            case "no-message" ->
                new IllegalStateException() {
                    @Override
                    public String getMessage() {
                        throw new UnsupportedOperationException("secret");
                    }
                };
            default -> throw new IllegalStateException(name);
        };
    }

    private static Throwable errorResponse() {
        ErrorResponseException error =
                new ErrorResponseException(HttpStatus.SERVICE_UNAVAILABLE, new IOException("secret"));
        error.setType(URI.create("urn:maintenance"));
        error.setTitle("Maintenance");
        error.setDetail("Back soon");
        error.getBody().setProperty("code", "maintenance");
        error.getBody().setProperty("region", "eu");
        error.getHeaders().set("Retry-After", "120");
        error.getHeaders().set("X-Note", "kept");
        return error;
    }

    private static Throwable splitHeaders() {
        HttpHeaders headers = new HttpHeaders();
        headers.set("X-Note", "a\r\nX-Forged: 1");
        headers.set("X-Forged\r\n", "1");
        headers.set("Content-Length", "1");
        headers.set("Retry-After", "1");
        return Problem.of(ErrorKind.RATE_LIMITED)
                .with(RateLimit.after(Duration.ofSeconds(30)))
                .with(headers)
                .toException();
    }

    private static Throwable cycle() {
        RuntimeException first = new RuntimeException("secret");
        first.initCause(new RuntimeException("secret", first));
        return first;
    }

    private static Throwable at(String place, String path) {
        return path.startsWith(place) ? named(path.substring(place.length())) : null;
    }

    @SuppressWarnings("unchecked")
    private static <X extends Throwable> void raise(Throwable error) throws X {
        if (error != null) {
            throw (X) error;
        }
    }

    @RestController
    public static class Controller {

        @GetMapping("/controller/{name}")
        String thrown(@PathVariable String name) throws Throwable {
            throw named(name);
        }

        @GetMapping("/future/{name}")
        CompletableFuture<String> future(@PathVariable String name) {
            return CompletableFuture.supplyAsync(() -> {
                throw new CompletionException(named(name));
            });
        }

        @GetMapping("/result/{name}")
        @ResponseStatus(HttpStatus.CREATED)
        Result<List<Parcel>, Throwable> result(@PathVariable String name) {
            return name.equals("ok") ? Result.ok(List.of(new Parcel(5))) : Result.err(named(name));
        }

        @GetMapping("/mono/{name}")
        Mono<Result<List<Parcel>, Throwable>> mono(@PathVariable String name) {
            return Mono.fromSupplier(() -> result(name));
        }

        @GetMapping("/entity/{name}")
        ResponseEntity<?> entity(@PathVariable String name) {
            return ResponseEntity.accepted().body(result(name));
        }

        @GetMapping("/mono-entity/{name}")
        Mono<ResponseEntity<Result<List<Parcel>, Throwable>>> monoEntity(@PathVariable String name) {
            return Mono.fromSupplier(() -> ResponseEntity.accepted().body(result(name)));
        }

        @GetMapping("/flux/{name}")
        Flux<Result<List<Parcel>, Throwable>> flux(@PathVariable String name) {
            return Flux.just(result(name));
        }

        @GetMapping("/value/{name}")
        Result<Object, Object> value(@PathVariable String name) {
            return switch (name) {
                case "text" -> Result.ok("plain");
                case "null" -> Result.ok(null);
                case "kind" -> Result.err(ErrorKind.CONFLICT);
                default -> Result.err("secret");
            };
        }

        @GetMapping("/created")
        Result<ResponseEntity<Parcel>, Problem> created() {
            return Result.ok(ResponseEntity.created(URI.create("/parcels/5")).body(new Parcel(5)));
        }

        @GetMapping("/own-404")
        ResponseEntity<Void> own() {
            return ResponseEntity.notFound().build();
        }

        @PostMapping(path = "/json-only", consumes = "application/json", produces = "application/json")
        Parcel jsonOnly(@RequestBody Parcel parcel) {
            return parcel;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    public static class Servlet implements WebMvcConfigurer {

        @Bean
        Filter failingFilter() {
            return (request, response, chain) -> {
                String path = ((HttpServletRequest) request).getRequestURI();
                Failures.<RuntimeException>raise(at("/filter/", path));
                if (path.startsWith("/send-error/")) {
                    ((HttpServletResponse) response).setHeader("Retry-After", "12");
                    ((HttpServletResponse) response)
                            .sendError(Integer.parseInt(path.substring("/send-error/".length())), "secret");
                    response.getWriter().write("secret");
                } else {
                    chain.doFilter(request, response);
                }
            };
        }

        @Bean
        RouterFunction<?> route() {
            return RouterFunctions.route()
                    .GET("/route/{name}", request -> {
                        Failures.<RuntimeException>raise(named(request.pathVariable("name")));
                        return null;
                    })
                    .build();
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new HandlerInterceptor() {
                @Override
                public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
                    Failures.<RuntimeException>raise(at("/interceptor/", request.getRequestURI()));
                    return true;
                }
            });
        }

        @RestController
        static class Deferred {

            @GetMapping("/deferred/{name}")
            DeferredResult<String> deferred(@PathVariable String name) {
                DeferredResult<String> result = new DeferredResult<>(50L);
                if (!name.equals("never")) {
                    result.setErrorResult(named(name));
                }
                return result;
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    public static class Reactive {

        @Bean
        WebFilter failingFilter() {
            return (exchange, chain) -> {
                Throwable error = at("/filter/", exchange.getRequest().getPath().value());
                return error != null ? Mono.error(error) : chain.filter(exchange);
            };
        }

        @Bean
        org.springframework.web.reactive.function.server.RouterFunction<?> route() {
            return org.springframework.web.reactive.function.server.RouterFunctions.route()
                    .GET(
                            "/route/{name}",
                            request -> Mono.error(Exceptions.propagate(named(request.pathVariable("name")))))
                    .build();
        }
    }
}
