package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.util.Assert;
import org.springframework.validation.DataBinder;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

class FormBindingErrorsTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class);

    public static class Bean {
        private List<String> ids = new ArrayList<>();
        private final Map<Integer, String> byNumber = new HashMap<>();
        private String name = "";
        private LocalDate day;

        public List<String> getIds() {
            return ids;
        }

        public void setIds(List<String> ids) {
            this.ids = ids;
        }

        public Map<Integer, String> getByNumber() {
            return byNumber;
        }

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }

        public LocalDate getDay() {
            return day;
        }

        public void setDay(LocalDate day) {
            this.day = day;
        }

        public List<String> getBroken() {
            throw new IllegalStateException("ours");
        }
    }

    record Range(int from, int to) {
        Range {
            Assert.isTrue(from <= to, "secret");
            Assert.state(to != 13, "ours");
        }
    }

    record Fixed(
            List<String> ids,
            Map<String, String> tags,
            @BindParam("time-span") Range span) {}

    record Named(String name) {
        Named {
            Objects.requireNonNull(name);
            Objects.requireNonNull(name.equals("ours") ? null : name);
        }
    }

    record Aged(String name, Integer age) {
        Aged {
            Objects.requireNonNull(name);
            Objects.requireNonNull(age);
        }
    }

    record Group(String name, Aged lead, Aged deputy, List<Aged> others, Map<String, Aged> byRole) {}

    record Trip(Range out, Range back) {}

    static class Renamed {
        Renamed(@BindParam("led-by") Aged lead) {}
    }

    static class Unmakeable {
        Unmakeable() {
            throw new IllegalArgumentException("ours");
        }
    }

    @RestController
    static class Api {

        @PostMapping("/bean")
        void bean(Bean form) {}

        @PostMapping("/fixed")
        void fixed(Fixed form) {}

        @PostMapping("/range")
        void range(Range form) {}

        @PostMapping("/named")
        void named(Named form) {}

        @PostMapping("/group")
        void group(Group form) {}

        @PostMapping("/trip")
        void trip(Trip form) {}

        @PostMapping("/renamed")
        void renamed(Renamed form) {}

        @PostMapping("/unmakeable")
        void unmakeable(Unmakeable form) {}

        @PostMapping("/own")
        void own(Bean form) {
            new DataBinder(form).bind(new MutablePropertyValues(Map.of("ids[256]", "a")));
        }
    }

    private static Answer post(Stack stack, String path, String form) {
        return APPS.on(stack).send("POST", path, form, "Content-Type", "application/x-www-form-urlencoded");
    }

    static Stream<Arguments> theFieldIsNamedWithoutTheClientsText() {
        return Apps.onEachStack(
                Arguments.of("/bean", "ids[256]=a", "ids invalid"),
                Arguments.of("/bean", "ids[secret]=a", "ids invalid"),
                Arguments.of("/bean", "ids['secret']=a", "ids invalid"),
                Arguments.of("/bean", "byNumber[secret]=a", "byNumber type_mismatch"),
                Arguments.of("/named", "other=a", " invalid"),
                Arguments.of("/bean", "byNumber['secret']=a", "byNumber type_mismatch"),
                Arguments.of("/fixed", "ids['secret']=a", "ids invalid"),
                Arguments.of("/group", "lead.name=a&lead.age=", "lead invalid"),
                Arguments.of("/group", "name=a&lead.age=1", "lead invalid"),
                Arguments.of("/group", "lead.name=a&lead.age=1&deputy.age=1", "deputy invalid"),
                Arguments.of("/group", "others[0].name=a&others[0].age=1&others[1].name=b", "others[1] invalid"),
                Arguments.of("/group", "byRole[secret].name=a", "byRole invalid"),
                Arguments.of("/renamed", "led-by.age=1", " invalid"),
                Arguments.of("/trip", "back.from=2&back.to=1", "back invalid"),
                Arguments.of("/trip", "out.from=1&out.to=2&back.from=2&back.to=1", " invalid"),
                Arguments.of("/bean", "ids[-1]=a", "ids invalid"),
                Arguments.of("/bean", "name[0]=a", "name invalid"),
                Arguments.of("/bean", "day.year=1", "day unknown_property"),
                Arguments.of("/fixed", "ids[256]=a", "ids invalid"),
                Arguments.of("/fixed", "tags[a]=b&ids[secret]=a", "ids invalid"),
                Arguments.of("/fixed", "ids[99999999999]=a", "ids invalid"),
                Arguments.of("/fixed", "ids[secret=a", "ids invalid"),
                Arguments.of("/fixed", "tags[secret=a", "tags invalid"),
                Arguments.of("/fixed", "time-span.from=2&time-span.to=1", "time-span invalid"),
                Arguments.of("/range", "from=2&to=1", " invalid"),
                Arguments.of("/range", "from=2", "to required"),
                Arguments.of("/range", "from=2&to=secret", "to type_mismatch"));
    }

    @ParameterizedTest
    @MethodSource
    void theFieldIsNamedWithoutTheClientsText(Stack stack, String path, String form, String expected) {
        try (Logs logs = new Logs()) {
            Answer answer = post(stack, path, form).isProblem(400, "invalid_input");

            assertThat(answer.json()
                            .path("errors")
                            .valueStream()
                            .map(fault -> fault.path("parameter").asString() + " "
                                    + fault.path("code").asString()))
                    .containsExactly(expected);
            assertThat(answer.body() + logs.only()).doesNotContain("secret");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theServersOwnFaultStaysA500(Stack stack) {
        post(stack, "/own", "ids[0]=a").isProblem(500, "internal");
        post(stack, "/bean", "broken[0]=a").isProblem(500, "internal");
        post(stack, "/range", "from=1&to=13").isProblem(500, "internal");
        post(stack, "/named", "name=ours").isProblem(500, "internal");
        post(stack, "/unmakeable", "a=b").isProblem(500, "internal");
    }
}
