package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamProblem;
import dev.handled.property.Violation;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import feign.Feign;
import feign.RequestLine;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import retrofit2.HttpException;
import retrofit2.Retrofit;

/** A warehouse returns an Err, and a shop that calls it gets an equal record back. */
class TypedErrorsTest {

    private static final String NAMES = "spring.jackson.property-naming-strategy=SNAKE_CASE";
    private static final AtomicReference<Object> NEXT = new AtomicReference<>();

    private static final okhttp3.OkHttpClient OK_HTTP = new okhttp3.OkHttpClient();

    private static App warehouse;
    private static App shop;

    @RestController
    static class Warehouse {
        @GetMapping("/reserve")
        Result<String, Object> reserve() {
            return Result.err(NEXT.get());
        }
    }

    @RestController
    record Shop(HandleRegistry registry) {
        @GetMapping("/buy")
        Result<String, Object> buy(@RequestParam boolean translate) {
            return Result.of(() -> get(warehouse.uri("/reserve").toString()))
                    .<Object>mapErr(failure -> translate
                            ? registry.handle(failure, UpstreamProblem.class)
                                    .flatMap(problem -> problem.as(StockError.class))
                                    .orElseThrow()
                            : failure);
        }
    }

    @BeforeContainer
    static void start() {
        warehouse = App.start(Stack.NETTY, Warehouse.class, NAMES);
        shop = App.start(Stack.TOMCAT, Shop.class, NAMES);
    }

    @AfterContainer
    static void stop() {
        shop.close();
        warehouse.close();
    }

    private static String get(String url) {
        return RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                .build()
                .get()
                .uri(url)
                .retrieve()
                .body(String.class);
    }

    private static Optional<UpstreamProblem> problemIn(Throwable failure) {
        return shop.bean(HandleRegistry.class).handle(failure, UpstreamProblem.class);
    }

    private static Optional<UpstreamProblem> problemIn(String body) {
        HttpHeaders headers = new HttpHeaders();
        headers.setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        return problemIn(HttpClientErrorException.create(
                HttpStatus.CONFLICT, "", headers, body.replace('\'', '"').getBytes(StandardCharsets.UTF_8), null));
    }

    private static List<Throwable> failuresOfEachClient(Object error) {
        NEXT.set(error);
        String url = warehouse.uri("/reserve").toString();
        return List.of(
                catchThrowable(() -> get(url)),
                catchThrowable(() -> WebClient.builder()
                        .clientConnector(new JdkClientHttpConnector(App.CLIENT))
                        .build()
                        .get()
                        .uri(url)
                        .retrieve()
                        .toBodilessEntity()
                        .block()),
                catchThrowable(() -> Feign.builder().target(ByFeign.class, url).get()),
                Result.of(() -> new HttpException(new Retrofit.Builder()
                                .baseUrl(warehouse.uri("/").toString())
                                .client(OK_HTTP)
                                .build()
                                .create(ByRetrofit.class)
                                .get()
                                .execute()))
                        .orElseThrow());
    }

    interface ByFeign {
        @RequestLine("GET")
        String get();
    }

    interface ByRetrofit {
        @retrofit2.http.GET("reserve")
        retrofit2.Call<okhttp3.ResponseBody> get();
    }

    @Provide
    Arbitrary<StockError> errors() {
        Arbitrary<String> texts = Arbitraries.of("a", "\"", "\\", "{sku}", "\n", "ä", "😀", " ", "</")
                .list()
                .ofMaxSize(6)
                .map(parts -> String.join("", parts));
        return Arbitraries.oneOf(
                texts.injectNull(0.1).map(StockError.Unknown::new),
                Combinators.combine(
                                Arbitraries.longs(),
                                Arbitraries.bigDecimals().ofScale(22),
                                Arbitraries.doubles(),
                                Combinators.combine(texts, Arbitraries.integers())
                                        .as(StockError.Line::new)
                                        .list()
                                        .ofMaxSize(3),
                                Arbitraries.longs().between(0, 1L << 42).map(Instant::ofEpochMilli),
                                texts.optional())
                        .as(StockError.Shortage::new),
                Arbitraries.integers().greaterOrEqual(1).map(limit -> new StockError.TooMany(limit, 0)),
                Arbitraries.just(StockError.Closed.TODAY));
    }

    @Property(seed = "15", tries = 150)
    void eachClientGivesAnEqualRecord(@ForAll("errors") StockError sent) {
        assertThat(failuresOfEachClient(sent))
                .allSatisfy(failure -> assertThat(problemIn(failure).flatMap(problem -> problem.as(StockError.class)))
                        .contains(sent));
    }

    @Property(seed = "15", tries = 500)
    void aSpoiltBodyGivesNoNewFailure(
            @ForAll @IntRange(max = 120) int at, @ForAll @CharRange(from = ' ', to = '~') char wrong) {
        StringBuilder body = new StringBuilder(
                "{'code':'short','wanted':1,'share':0.5,'lines':[{'sku':'a','units_left':1}],'errors':[{'pointer':'/a','code':'c','detail':'d'}]}");
        body.setCharAt(at, wrong);

        problemIn(body.toString()).ifPresent(problem -> {
            assertThat(problem.violations()).hasSizeLessThan(2);
            assertThat(problem.as(StockError.class).stream()).allMatch(StockError.Shortage.class::isInstance);
        });
    }

    @Example
    void itDecidesNothingUntilItIsReturned() {
        NEXT.set(new StockError.Unknown("secret"));

        assertThat(shop.get("/buy?translate=false")
                        .isProblem(502, "upstream_failed")
                        .body())
                .doesNotContain("secret");
        shop.get("/buy?translate=true").isProblem(404, "unknown_sku");
    }

    @Example
    void violationsArriveAsTheyWereSent() {
        List<Violation> sent = List.of(
                Violation.pointer("/a/0", "min", "is small"),
                Violation.parameter("p", "required", "is required"),
                Violation.header("H", "size", "is long"));

        assertThat(failuresOfEachClient(Problem.of(ErrorKind.INVALID_INPUT).violations(sent)))
                .allSatisfy(
                        failure -> assertThat(problemIn(failure).orElseThrow().violations())
                                .isEqualTo(sent));
        assertThat(problemIn(
                                "{'errors':[1,{'detail':'d','pointer':'#/age'},{'detail':'d','pointer':'age'},{'pointer':''}]}")
                        .orElseThrow()
                        .violations())
                .containsExactly(Violation.pointer("/age", "invalid", "d"));
    }

    @Example
    void whatIsTooBigTooDeepOrDoesNotFitGivesNothing() {
        assertThat(Stream.of(
                        "{'code':'closed','more':'" + "x".repeat(65_536) + "'}",
                        "{'code':'closed','more':" + "[".repeat(40) + "]".repeat(40) + "}",
                        "{'code':'a','code':'closed'}",
                        "[]",
                        "null",
                        "",
                        "{'code':"))
                .allSatisfy(body -> assertThat(problemIn(body)).isEmpty());
        assertThat(Stream.of(
                        "{'code':'other'}",
                        "{'code':7}",
                        "{'code':'tooMany'}",
                        "{'code':'tooMany','limit':'many'}",
                        "{'code':'tooMany','limit':0}",
                        "{'code':'tooMany','limit':1.9}",
                        "{'code':'TOO_MANY','limit':1}"))
                .allSatisfy(body -> assertThat(problemIn(body).orElseThrow().as(StockError.class))
                        .isEmpty());
    }

    @Example
    void onlyTheNamedTypeIsBuiltAndOnlyFromItsMembers() {
        UpstreamProblem problem = problemIn(
                        "{'code':'tooMany','limit':3,'internalCount':9,'new':{'@class':'java.io.File'}}")
                .orElseThrow();

        assertThat(problem.as(StockError.TooMany.class)).contains(new StockError.TooMany(3, 0));
        assertThat(problem.as(StockError.Unknown.class)).isEmpty();
        assertThat(problem.as(Object.class)).isEmpty();
        assertThat(problem.members()).containsEntry("new", Map.of("@class", "java.io.File"));
    }

    @AsProblem(kind = ErrorKind.CONFLICT, code = "counted", members = "count")
    record Counted(OptionalInt count, OptionalLong hidden) {}

    @Example
    void anAbsentNumberIsEmpty() {
        assertThat(problemIn("{'code':'counted'}").orElseThrow().as(Counted.class))
                .contains(new Counted(OptionalInt.empty(), OptionalLong.empty()));
    }
}
