package dev.handled.webflux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import org.springframework.context.annotation.Bean;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.http.codec.multipart.Part;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.BodyExtractors;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** On WebFlux, a body that cannot be read is the client's mistake, in whichever way the application reads it. */
class UnreadableRequestsTest {

    private static final String JSON = "application/json";
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String MULTIPART = "multipart/form-data; boundary=b";
    private static final String LARGE = "{\"name\":\"" + "x".repeat(300_000) + "\"}";

    @AutoClose
    private static final Stub SERVICE = new Stub();

    record Item(@NotBlank String name, Integer count) {}

    private static final Map<String, Function<ServerRequest, Publisher<?>>> READERS = Map.of(
            "mono", request -> request.bodyToMono(Item.class),
            "flux", request -> request.bodyToFlux(Item.class),
            "text", request -> request.bodyToMono(String.class),
            "extractor", request -> request.body(BodyExtractors.toMono(Item.class)),
            "form", ServerRequest::formData,
            "bind", request -> request.bind(Item.class),
            "multipart", ServerRequest::multipartData,
            "parts", request -> request.body(BodyExtractors.toParts()),
            "called",
                    request -> WebClient.create(SERVICE.url())
                            .get()
                            .exchangeToMono(response -> response.bodyToMono(Item.class)),
            "bug", request -> request.formData().then(Mono.error(new IllegalArgumentException("bug"))));

    @RestController
    static class Api {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .POST(
                            "/route/{way}",
                            request -> Flux.from(READERS.get(request.pathVariable("way"))
                                            .apply(request))
                                    .then(ServerResponse.ok().build()))
                    .build();
        }

        @Bean
        WebFilter reading() {
            return (exchange, chain) -> exchange.getRequest().getPath().value().equals("/filter")
                    ? exchange.getFormData().then()
                    : chain.filter(exchange);
        }

        @Bean
        WebFilter tagging() {
            return (exchange, chain) -> chain.filter(
                    exchange.getRequest().getQueryParams().containsKey("tag")
                            ? exchange.mutate()
                                    .request(request -> request.header("X-Tenant", "a"))
                                    .build()
                            : exchange);
        }

        @PostMapping("/model")
        void model(@ModelAttribute Item item) {}

        @PostMapping("/part")
        void part(@RequestPart String name) {}

        @Bean
        RouterFunction<ServerResponse> moreRoutes() {
            return RouterFunctions.route()
                    .POST(
                            "/form-extractor",
                            request -> request.body(BodyExtractors.toFormData())
                                    .then(ServerResponse.ok().build()))
                    .POST(
                            "/relay-route",
                            request -> relay(request.bodyToFlux(Item.class))
                                    .then(ServerResponse.ok().build()))
                    .build();
        }

        @PostMapping("/relay")
        Mono<Void> relay(@Valid @RequestBody Flux<Item> items) {
            return WebClient.create(SERVICE.url())
                    .post()
                    .body(items, Item.class)
                    .retrieve()
                    .bodyToMono(Void.class);
        }

        @PostMapping("/file")
        void file(@RequestPart FilePart name) {
            throw new IllegalStateException(new IllegalArgumentException("bug"));
        }

        @PostMapping("/files")
        Mono<Void> files(@RequestPart("name") Flux<FilePart> files) {
            return files.map(FilePart::filename).then();
        }

        @PostMapping("/parts")
        Mono<Void> parts(@RequestBody Flux<Part> parts) {
            return parts.then();
        }

        @PostMapping("/stream")
        Mono<Void> stream(@Valid @RequestBody Flux<Item> items) {
            return items.then();
        }
    }

    @AutoClose
    private static final App APP = App.start(Stack.NETTY, Api.class);

    static Stream<Arguments> theStatus() {
        String cutOff = "--b\r\nContent-Disposition: form-data; name=\"name\"\r\n\r\nx";
        return Stream.of(
                        Stream.of("/route/form", "/route/bind", "/filter", "/model")
                                .map(path -> arguments(path, FORM, "name=5%zz", 400)),
                        Stream.of("/route/form", "/route/bind", "/filter", "/model")
                                .map(path -> arguments(path, FORM, "name=" + "x".repeat(300_000), 413)),
                        Stream.of("/route/mono", "/route/text", "/route/extractor")
                                .map(path -> arguments(path, JSON, LARGE, 413)),
                        Stream.of("/route/mono", "/route/flux", "/route/extractor", "/stream")
                                .map(path -> arguments(path, JSON, "{", 400)),
                        Stream.of("/route/mono", "/route/extractor").map(path -> arguments(path, "text/csv", "a", 415)),
                        Stream.of("/route/multipart", "/route/parts", "/model", "/part")
                                .map(path -> arguments(path, MULTIPART, cutOff, 400)),
                        Stream.of("/route/multipart", "/route/parts", "/model", "/part")
                                .map(path -> arguments(path, "multipart/form-data", cutOff, 400)),
                        Stream.of("/route/multipart", "/model", "/part")
                                .map(path -> arguments(
                                        path, MULTIPART, cutOff + "x".repeat(300_000) + "\r\n--b--\r\n", 413)),
                        Stream.of("/file", "/files")
                                .map(path -> arguments(path, MULTIPART, cutOff + "\r\n--b--\r\n", 400)),
                        Stream.of(
                                arguments(
                                        "/file",
                                        MULTIPART,
                                        cutOff.replace("\"\r", "\"; filename=\"a\"\r") + "\r\n--b--\r\n",
                                        500),
                                arguments("/parts", JSON, "{}", 415),
                                arguments("/form-extractor", FORM, "name=" + "x".repeat(300_000), 413),
                                arguments("/route/bug", FORM, "name=5", 500)))
                .flatMap(Function.identity());
    }

    @ParameterizedTest(name = "{0} {1} {3}")
    @MethodSource
    void theStatus(String path, String type, String body, int status) {
        Answer answer = APP.send("POST", path, body, "Content-Type", type);

        assertThat(answer.status()).as("%s %s", path, type).isEqualTo(status);
        assertThat(answer.body()).contains("\"code\"").doesNotContain("%zz", "xxx");
    }

    /** Without a socket, since Spring releases one of Netty's buffers twice here, with or without the starter. That breaks later requests. */
    @ParameterizedTest
    @ValueSource(strings = {"/route/flux", "/stream"})
    void anOversizedElementOfAStreamIsA413(String path) {
        WebTestClient.bindToApplicationContext(APP.context())
                .configureClient()
                .responseTimeout(Duration.ofSeconds(30))
                .build()
                .post()
                .uri(path)
                .header("Content-Type", JSON)
                .body(Flux.just(LARGE.substring(0, 280_000), LARGE.substring(280_000)), String.class)
                .exchange()
                .expectStatus()
                .isEqualTo(413)
                .expectBody()
                .jsonPath("$.code")
                .isEqualTo("content_too_large");
    }

    @Test
    void theSameErrorsInACalledServicesResponseAreA502() {
        for (String response : List.of("{", LARGE)) {
            SERVICE.replies(200, response);

            APP.post("/route/called", LARGE.substring(0, 270_000)).isProblem(502, "upstream_failed");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /route/flux | application/json     | [{"name":"a"},{"name":"b","count":"x"}]     | /1/count
            /stream     | application/json     | ' [{"name":"a"},{"name":"b","count":"x"}]'  | /1/count
            /stream     | application/json     | [{"name":"a"},{"name":"b"},{"name":""}]     | /2/name
            /stream     | application/x-ndjson | {"name":"a"} {"name":""}                    | /1/name
            /stream     | application/json     | {"name":""}                                 | /name
            /stream     | application/json     | [{"name":"a"},                              | ''
            """)
    void aPointerIntoAStreamHasTheElementsIndex(String path, String type, String body, String pointer) {
        assertThat(APP.send("POST", path, body, "Content-Type", type)
                        .isProblem(400, "invalid_input")
                        .json()
                        .at("/errors/0/pointer")
                        .asString())
                .isEqualTo(pointer);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/route/flux?tag", "/stream?tag"})
    void aStreamIsAlsoReadBehindAFilterThatChangesTheRequest(String path) {
        assertThat(APP.post(path, "[{\"name\":\"a\"}]").status()).isEqualTo(200);
        assertThat(APP.post(path, "[{\"name\":\"a\"},{\"count\":\"x\"}]")
                        .isProblem(400, "invalid_input")
                        .body())
                .contains("/1/count");
    }

    @Test
    void aBodyThatIsPassedOnToAServiceIsStillTheClients() {
        SERVICE.handles(call -> {
            call.getRequestBody().readAllBytes();
            Stub.send(call, 200, "", 0);
        });

        assertThat(APP.post("/relay", "{\"name\":\"\"}")
                        .isProblem(400, "invalid_input")
                        .body())
                .contains("/name");
        for (String path : List.of("/relay", "/relay-route")) {
            APP.post(path, "{").isProblem(400, "invalid_input");
        }
    }
}
