package dev.handled.comparison;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.config.annotation.CorsRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An application that was written without the starter in mind, apart from one handle. It runs on both stacks. */
@Configuration(proxyBeanMethods = false)
class Shop {

    static final class SoldOut extends RuntimeException {}

    static final class Closed extends RuntimeException {}

    record Item(int count) {}

    @Bean
    Handle<ErrorKind> declared() {
        return error -> Optional.ofNullable(
                error instanceof SoldOut ? ErrorKind.CONFLICT : error instanceof Closed ? ErrorKind.UNAVAILABLE : null);
    }

    static RuntimeException failure(String name) {
        return switch (name) {
            case "sold-out" -> new SoldOut();
            case "closed" -> new Closed();
            case "timeout" -> new CompletionException(new TimeoutException());
            case "limited" ->
                HttpClientErrorException.create(
                        HttpStatus.TOO_MANY_REQUESTS,
                        "",
                        new HttpHeaders(MultiValueMap.fromSingleValue(Map.of("Retry-After", "7"))),
                        new byte[0],
                        null);
            case "304" -> new ResponseStatusException(HttpStatus.NOT_MODIFIED);
            case "advised" -> new UnsupportedOperationException();
            case "denied" -> new AccessDeniedException("no");
            case "lines" -> new IllegalStateException("two\nlines");
            case "404" -> new ResponseStatusException(HttpStatus.NOT_FOUND);
            case "503" -> new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE);
            default -> new IllegalStateException("bug");
        };
    }

    @RestController
    static class Api {

        @GetMapping("/items")
        List<Item> items(@RequestParam(defaultValue = "1") int count) {
            return List.of(new Item(count));
        }

        @PostMapping(path = "/items", consumes = "application/json")
        ResponseEntity<Item> add(@RequestBody Item item) {
            return ResponseEntity.created(URI.create("/items/1")).eTag("1").body(item);
        }

        @GetMapping("/own/{status}")
        ResponseEntity<?> own(@PathVariable int status) {
            return ResponseEntity.status(status)
                    .header("WWW-Authenticate", "Bearer")
                    .build();
        }

        @GetMapping("/any")
        Mono<?> any() {
            return Mono.just(Map.of("any", true));
        }

        @GetMapping(path = "/events", produces = "text/event-stream")
        Flux<Object> events() {
            return Flux.just("one", new Item(2));
        }

        @RequestMapping("/throw/{name}")
        String thrown(@PathVariable String name) {
            throw failure(name);
        }

        @GetMapping("/later/{name}")
        Mono<String> later(@PathVariable String name) {
            return Mono.delay(Duration.ofMillis(10)).then(Mono.error(failure(name)));
        }

        @GetMapping(path = "/late", produces = "application/x-ndjson")
        Flux<Item> late() {
            return Flux.just(new Item(1))
                    .concatWith(Mono.delay(Duration.ofMillis(100)).then(Mono.error(failure("bug"))));
        }
    }

    @RestControllerAdvice
    static class Advice {
        @ExceptionHandler
        ResponseEntity<String> unsupported(UnsupportedOperationException error) {
            return ResponseEntity.status(501).body("own advice");
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet implements WebMvcConfigurer {

        @Override
        public void addCorsMappings(CorsRegistry registry) {
            registry.addMapping("/items").allowedOrigins("https://shop.example");
        }

        @Bean
        Filter failing() {
            return (request, response, chain) -> {
                String path = ((HttpServletRequest) request).getRequestURI();
                if (path.startsWith("/filter/")) {
                    throw failure(path.substring("/filter/".length()));
                }
                chain.doFilter(request, response);
            };
        }

        @GetMapping("/session/{name}")
        String session(@PathVariable String name, HttpSession session, HttpServletResponse response)
                throws IOException {
            session.setAttribute("seen", name);
            if (name.equals("send-error")) {
                response.sendError(410);
            } else if (!name.equals("fine")) {
                throw failure(name);
            }
            return null;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive implements WebFluxConfigurer {

        @Override
        public void addCorsMappings(org.springframework.web.reactive.config.CorsRegistry registry) {
            registry.addMapping("/items").allowedOrigins("https://shop.example");
        }

        @Bean
        WebFilter failing() {
            return (exchange, chain) -> {
                String path = exchange.getRequest().getPath().value();
                return path.startsWith("/filter/")
                        ? Mono.error(failure(path.substring("/filter/".length())))
                        : chain.filter(exchange);
            };
        }
    }
}
