package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.docs.Manual;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class ValidationRecipesTest {

    @RestController
    static class Api {

        @GetMapping("/page")
        void page(@RequestParam int page, @RequestParam String direction) {
            PageRequest.of(page, 10, Sort.Direction.fromString(direction), "id")
                    .toOptional()
                    .ifPresent(valid -> Assert.isTrue(false, "a bug"));
        }

        @GetMapping("/long")
        void tooLong() {
            new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:"))
                    .execute("create table t (name varchar(1)); insert into t values ('secret')");
        }

        @GetMapping("/missing")
        void missing() {
            throw Problem.of(ErrorKind.NOT_FOUND).toException();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theRecipesMakeA400OfWhatIsA500ByDefault(Stack stack) {
        try (App plain = App.start(stack, Api.class);
                App app = App.start(stack, Api.class, Manual.beans("invalidPaging"), Manual.settings("22001"))) {
            for (String path : List.of("/page?page=-1&direction=asc", "/page?page=0&direction=secret", "/long")) {
                plain.get(path).isProblem(500, "internal");
                assertThat(app.get(path)
                                .isProblem(400, path.equals("/long") ? "too_long" : "invalid_paging")
                                .body())
                        .doesNotContain("secret");
            }
            app.get("/page?page=0&direction=asc").isProblem(500, "internal");
        }
    }

    @Test
    void aSettingLogsA4xxWithItsStackTraceAtAnyLevel() {
        try (App app = App.start(
                        Stack.TOMCAT,
                        Api.class,
                        Manual.beans("invalidPaging"),
                        "handled.stack-traces=4xx",
                        "handled.log-levels.4xx=info");
                Logs logs = new Logs()) {
            app.get("/missing");
            app.get("/page?page=secret");
            app.get("/page?page=0&direction=up");

            assertThat(logs.lines())
                    .satisfiesExactly(
                            line -> assertThat(line)
                                    .startsWith("INFO GET /missing")
                                    .contains("\tat dev.handled."),
                            line -> assertThat(line)
                                    .startsWith("INFO GET /page")
                                    .doesNotContain("secret"),
                            line -> assertThat(line)
                                    .startsWith("INFO GET /page")
                                    .doesNotContain("\tat "));
        }
        assertThatThrownBy(() -> App.start(null, "handled.stack-traces=404,all"))
                .hasStackTraceContaining("handled.stack-traces has 'all'");
    }
}
