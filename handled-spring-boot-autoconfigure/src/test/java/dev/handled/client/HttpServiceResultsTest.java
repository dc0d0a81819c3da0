package dev.handled.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Result;
import dev.handled.catalog.codes.ShopError;
import dev.handled.docs.Manual;
import dev.handled.handles.upstream.StockError;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.service.registry.HttpServiceGroup;
import org.springframework.web.service.registry.ImportHttpServices;
import reactor.core.publisher.Mono;

class HttpServiceResultsTest {

    record Receipt(String sku) {}

    @RestController
    static class Warehouse {
        @GetMapping("/{sku}")
        Result<List<Receipt>, Object> reserve(@PathVariable String sku) {
            return switch (sku) {
                case "unknown" -> Result.err(new StockError.Unknown(sku));
                case "coded" -> Result.err(ShopError.CARD_DECLINED);
                case "other" -> Result.err(Problem.of(ErrorKind.NOT_FOUND));
                case "empty" -> Result.ok(null);
                default -> Result.ok(List.of(new Receipt(sku)));
            };
        }
    }

    interface Stock {
        @GetExchange("/{sku}")
        Result<List<Receipt>, StockError> reserve(@PathVariable String sku);

        @GetExchange("/{sku}")
        Result<Void, ShopError> pay(@PathVariable String sku);

        @GetExchange("/{sku}")
        Result<ResponseEntity<List<Receipt>>, StockError> entity(@PathVariable String sku);

        @GetExchange("/{sku}")
        List<Receipt> plain(@PathVariable String sku);
    }

    interface ReactiveStock extends Stock {
        @GetExchange("/{sku}")
        Mono<Result<List<Receipt>, StockError>> later(@PathVariable String sku);
    }

    @ImportHttpServices(group = "stock", types = Stock.class)
    static class Blocking {}

    @ImportHttpServices(
            group = "stock",
            types = ReactiveStock.class,
            clientType = HttpServiceGroup.ClientType.WEB_CLIENT)
    static class Reactive {}

    private static final Class<?> CODES = Manual.beans("ShopException::getArgs");

    @AutoClose
    private static final App SERVER = App.start(Stack.TOMCAT, Warehouse.class, CODES);

    private static App caller(Class<?> client) {
        return App.start(null, client, CODES, "spring.http.serviceclient.stock.base-url=" + SERVER.uri("/"));
    }

    private static void assertResults(Stock stock) {
        assertThat(stock.reserve("tea")).isEqualTo(Result.ok(List.of(new Receipt("tea"))));
        assertThat(stock.reserve("empty")).isEqualTo(Result.ok(null));
        assertThat(stock.reserve("unknown")).isEqualTo(Result.err(new StockError.Unknown("unknown")));
        assertThat(stock.entity("tea").orElseThrow().getBody()).containsExactly(new Receipt("tea"));
        assertThat(stock.entity("unknown").isErr()).isTrue();
        assertThat(stock.pay("tea")).isEqualTo(Result.ok(null));
        assertThat(stock.pay("coded")).isEqualTo(Result.err(ShopError.CARD_DECLINED));
        assertThatThrownBy(() -> stock.reserve("other")).hasMessageContaining("404");
        assertThatThrownBy(() -> stock.plain("unknown")).hasMessageContaining("404");
    }

    @ParameterizedTest
    @ValueSource(classes = {Blocking.class, Reactive.class})
    void aProblemOfTheFamilyIsAnErrAndAnyOtherFailureIsThrown(Class<?> client) {
        try (Logs logs = new Logs();
                App app = caller(client)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN") && line.contains("StockError"))
                    .singleElement()
                    .asString()
                    .contains("TooMany", "internalCount");

            assertResults(app.bean(Stock.class));
            if (app.bean(Stock.class) instanceof ReactiveStock stock) {
                assertThat(stock.later("unknown").block()).isEqualTo(Result.err(new StockError.Unknown("unknown")));
                assertThat(stock.later("empty").block()).isEqualTo(Result.ok(null));
            }
        }
    }

    interface Undeclared {
        @GetExchange("/{sku}")
        Result<String, Exception> reserve(@PathVariable String sku);
    }

    @Test
    void aFactoryBuiltByHandTakesTheDecorator() {
        try (App app = App.start(null, CODES);
                Logs logs = new Logs()) {
            HttpServiceProxyFactory factory = HttpServiceProxyFactory.builderFor(
                            RestClientAdapter.create(RestClient.create(SERVER.uri("/"))))
                    .exchangeAdapterDecorator(app.bean(HttpServiceResults.class)::decorate)
                    .build();

            assertResults(factory.createClient(Stock.class));
            assertThatThrownBy(() -> factory.createClient(Undeclared.class).reserve("unknown"))
                    .hasMessageContaining("404");
            assertThat(logs.lines()).anyMatch(line -> line.contains("java.lang.Exception has no declared"));
        }
    }
}
