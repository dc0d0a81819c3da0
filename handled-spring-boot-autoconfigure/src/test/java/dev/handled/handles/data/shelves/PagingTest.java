package dev.handled.handles.data.shelves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.ReactivePageableHandlerMethodArgumentResolver;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.result.method.annotation.ArgumentResolverConfigurer;

class PagingTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            App.With.DATA, Books.Setup.class, Api.class, Reactive.class, "spring.datasource.generate-unique-name=true");

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive implements WebFluxConfigurer {
        @Override
        public void configureArgumentResolvers(ArgumentResolverConfigurer resolvers) {
            resolvers.addCustomResolver(new ReactivePageableHandlerMethodArgumentResolver());
        }
    }

    @RestController
    record Api(Books books) {

        @GetMapping("/derived")
        List<Book> derived(Pageable page) {
            return books.findByTitleNotNull(page);
        }

        @GetMapping("/all")
        List<Book> all(Pageable page) {
            return books.findAll(page).getContent();
        }

        @GetMapping("/written")
        List<Book> written(Pageable page) {
            return books.written(page);
        }

        @GetMapping("/sql")
        List<Book> sql(Pageable page) {
            return books.inSql(page);
        }

        @GetMapping("/qualified")
        List<Book> qualified(@Qualifier("left") Pageable page) {
            return books.written(page);
        }

        @GetMapping("/own/sort")
        List<Book> ownSort(Pageable page) {
            return books.findAll(page.getSort().and(Sort.by("titel")));
        }

        @GetMapping("/own/unused")
        List<Book> unused(Pageable page) {
            return books.findAll(Sort.by("titel"));
        }

        @GetMapping("/own/written")
        List<Book> ownWritten(Pageable page) {
            return books.written(PageRequest.of(0, 1, page.getSort().and(Sort.by("titel"))));
        }

        @GetMapping("/own/tie-break")
        List<Book> tieBreak(Pageable page) {
            return books.findAll(page.getSort().and(Sort.by("author.title")));
        }

        @GetMapping("/own/written-tie-break")
        List<Book> writtenTieBreak(Pageable page) {
            return books.written(PageRequest.of(0, 1, page.getSort().and(Sort.by("author.title"))));
        }

        @GetMapping("/own/collection")
        List<Book> collection(Pageable page) {
            return books.written(PageRequest.of(0, 1, page.getSort().and(Sort.by("tags"))));
        }

        @GetMapping("/own/criteria")
        List<Book> criteria(Pageable page) {
            return books.findAll(
                    (book, query, where) -> book.get("author").get("title").isNull(), page.getSort());
        }

        @GetMapping("/own/lower")
        List<Book> lower(Pageable page) {
            return books.findAll(
                    (book, query, where) -> where.lower(book.get("pages")).isNull(), page.getSort());
        }

        @GetMapping("/by-hand")
        List<Book> byHand(@RequestParam Map<String, String> query) {
            return books.findAll(Sort.by(query.values().iterator().next()));
        }

        @GetMapping("/own/page")
        List<Book> ownPage(Pageable page) {
            return books.written(PageRequest.of(Integer.MAX_VALUE, 20));
        }

        @GetMapping("/own/sql")
        List<Book> ownSql(Pageable page) {
            return books.broken(page);
        }
    }

    static Stream<Arguments> theClientsSortOrPageIsNamed() {
        return Apps.onEachStack(Stream.concat(
                        Stream.of("/derived", "/all", "/written")
                                .flatMap(path -> Stream.of(
                                                "sort=nope",
                                                "sort=title&sort=Nope,desc",
                                                "sort=sequel.nope",
                                                "sort=author.title",
                                                "sort=tags.nope",
                                                "sort=title,ignorecase,desc",
                                                "sort=title.nope",
                                                "sort=sequelNope",
                                                "sort=a_nope",
                                                "sort=%5B%22nope%22%5D",
                                                "sort=no%20pe",
                                                "sort=_",
                                                "sort=1x",
                                                "sort=nope%25",
                                                "sort=title..id",
                                                "sort=null",
                                                "sort=title.bytes",
                                                "sort=%2525",
                                                "page=2147483646")
                                        .map(query -> path + "?" + query)),
                        Stream.of(
                                "/derived?sort=pages,ignorecase",
                                "/written?sort=pages,ignorecase",
                                "/written?sort=tags",
                                "/sql?sort=nope",
                                "/all?sort=label",
                                "/written?sort=text,ignorecase",
                                "/by-hand?order=nope",
                                "/by-hand?sortColumn=nope",
                                "/qualified?left_sort=nope"))
                .map(Arguments::of)
                .toArray(Arguments[]::new));
    }

    @ParameterizedTest
    @MethodSource
    void theClientsSortOrPageIsNamed(Stack stack, String call) {
        try (Logs logs = new Logs()) {
            Answer answer = APPS.on(stack).get(call).isProblem(400, "invalid_input");

            assertThat(answer.json().path("errors").findValuesAsString("parameter"))
                    .containsExactly(call.substring(call.indexOf('?') + 1, call.indexOf('=')));
            assertThat(answer.body()
                            + logs.lines().stream()
                                    .filter(line -> line.startsWith("DEBUG"))
                                    .toList())
                    .doesNotContain("nope", "Book");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theServersOwnStaysA500(Stack stack) {
        for (String path : List.of("/own/sort", "/own/written", "/own/page", "/own/sql")) {
            APPS.on(stack).get(path + "?sort=title,desc&page=3").isProblem(500, "internal");
        }
        for (String call : List.of(
                "/own/sql?orderId=1",
                "/own/sql?sort=missing",
                "/own/sort?orderId=42",
                "/own/unused?sort=%5Bx%5D",
                "/own/tie-break?sort=title",
                "/own/written-tie-break?sort=title",
                "/own/collection?sort=title",
                "/own/criteria?sort=title",
                "/own/lower?sort=title,ignorecase",
                "/own/unused?sort=1")) {
            APPS.on(stack).get(call).isProblem(500, "internal");
        }
        assertThat(APPS.on(stack).get("/written?sort=sequel.title,desc&page=3").status())
                .isEqualTo(200);
    }
}
