package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.Bean;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** A bean, a mapping and an annotation give the same reply, thrown or returned. */
class DeclarationStylesTest {

    private static final String MESSAGE = "No order {id} ({note}) { }";

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            "spring.messages.basename=i18n/declared",
            "handled.mappings[0].exception=" + Mapped.class.getName(),
            "handled.mappings[0].kind=not-found",
            "handled.mappings[0].code=order_missing",
            "handled.mappings[0].title=No such order",
            "handled.mappings[0].description=It was never placed.",
            "handled.mappings[0].message=" + MESSAGE,
            "handled.mappings[0].members=id, note ,express",
            "handled.mappings[1].exception=java.util.NoSuchElementException",
            "handled.mappings[1].status=410",
            "handled.mappings[1].message=Use {id} as before");

    abstract static class Missing extends RuntimeException {

        private final String note;

        Missing(String note) {
            super("secret");
            this.note = note;
        }

        long id() {
            return 7;
        }

        public String getNote() {
            Assert.state(!"throw".equals(note), "broken");
            return note;
        }

        public boolean isExpress() {
            return true;
        }

        public String getPassword() {
            return "secret";
        }
    }

    static class ByBean extends Missing {
        ByBean(String note) {
            super(note);
        }
    }

    static class Mapped extends Missing {
        Mapped(String note) {
            super(note);
        }
    }

    @AsProblem(
            kind = ErrorKind.NOT_FOUND,
            code = "order_missing",
            title = "No such order",
            message = MESSAGE,
            members = "express")
    static class Marked extends Missing {
        Marked(String note) {
            super(note);
        }
    }

    @AsProblem(
            kind = ErrorKind.NOT_FOUND,
            code = "order_missing",
            title = "No such order",
            message = MESSAGE,
            members = "express")
    record MarkedValue(long id, String note, boolean express, String password) {}

    record ValueByBean(long id, String note, boolean express) {}

    private static <E> ProblemType<E> declared(Class<E> type) {
        return ProblemType.of(type, ErrorKind.NOT_FOUND)
                .code("order_missing")
                .title("No such order")
                .message(MESSAGE)
                .members("express");
    }

    @RestController
    static class Api {

        @Bean
        Handle<Problem> byBean() {
            return declared(ByBean.class);
        }

        @Bean
        ProblemType<ValueByBean> valueByBean() {
            return declared(ValueByBean.class);
        }

        @GetMapping("/order")
        Result<String, Object> order(
                @RequestParam String as,
                @RequestParam(required = false) String note,
                @RequestParam(defaultValue = "false") boolean thrown) {
            Result<String, Object> result = Result.err(
                    switch (as) {
                        case "bean" -> new ByBean(note);
                        case "mapping" -> new Mapped(note);
                        case "annotation" -> new Marked(note);
                        case "record" -> new MarkedValue(7, note, true, "secret");
                        case "record-by-bean" -> new ValueByBean(7, note, true);
                        case "plain" ->
                            Problem.of(ErrorKind.CONFLICT).code("plain").extension("left", List.of(1, 2));
                        default -> new NoSuchElementException();
                    });
            return thrown ? Result.ok(result.orElseThrow()) : result;
        }
    }

    static Stream<Arguments> spellings() {
        return Apps.onEachStack(Stream.of("bean", "mapping", "annotation", "record", "record-by-bean")
                .flatMap(as -> Stream.of("/order?as=" + as, "/order?thrown=true&as=" + as))
                .map(Arguments::of)
                .toArray(Arguments[]::new));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void onlyNamedMembersAreSentAndAValueIsNeverScanned(Stack stack, String call) {
        assertThat(APPS.on(stack)
                        .get(call + "&note=%7Bid%7D$1")
                        .isProblem(404, "order_missing")
                        .stableBody())
                .isEqualTo(
                        "{'title':'No such order','status':404,'detail':'No order 7 ({id}$1) { }','instance':'/order',"
                                + "'code':'order_missing','id':7,'note':'{id}$1','express':true}");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void aTranslationHasTheSameNamesAndANullIsLeftOut(Stack stack, String call) {
        JsonNode problem = APPS.on(stack).get(call, "Accept-Language", "de").json();

        assertThat(problem.path("detail").asString()).isEqualTo("Bestellung 7 (?) gibt's nicht {other}");
        assertThat(problem.has("note")).isFalse();
    }

    @Test
    void anyProblemsExtensionsFillItsTranslation() {
        assertThat(APPS.on(Stack.TOMCAT)
                        .get("/order?as=plain", "Accept-Language", "de")
                        .json()
                        .path("detail")
                        .asString())
                .isEqualTo("Noch 1, 2");
    }

    @Test
    void aMappingsMessageWithNoMembersIsPlainText() {
        assertThat(APPS.on(Stack.TOMCAT)
                        .get("/order?as=other")
                        .json()
                        .path("detail")
                        .asString())
                .isEqualTo("Use {id} as before");
    }

    @Test
    void aGetterThatThrowsLosesOnlyItsMember() {
        App app = APPS.on(Stack.TOMCAT);
        try (Logs logs = new Logs()) {
            app.get("/order?as=bean&note=throw");

            assertThat(app.get("/order?as=bean&note=throw").stableBody())
                    .endsWith(
                            "'detail':'No order 7 (?) { }','instance':'/order','code':'order_missing','id':7,'express':true}");
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN"))
                    .singleElement()
                    .asString()
                    .contains("ByBean.getNote()");
        }
    }
}
