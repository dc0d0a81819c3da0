package dev.handled.handles.data.shelves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.outcome.FailureListener;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class AuditListenerTest {

    @RestController
    static class Api {
        @Autowired
        Books books;

        @GetMapping("/rename")
        void rename() {
            books.findById(1L).orElseThrow().title = "rejected";
            throw Problem.of(ErrorKind.RULE_VIOLATED).toException();
        }

        @Bean
        FailureListener audit() {
            return (outcome, errorId) -> books.save(book(2, outcome.code()));
        }
    }

    private static Book book(long id, String title) {
        Book book = new Book();
        book.id = id;
        book.title = title;
        return book;
    }

    @Test
    void aListenersWriteDoesNotFlushTheFailedRequestsChanges() {
        try (App app = App.start(
                Stack.TOMCAT,
                App.With.DATA,
                Books.Setup.class,
                Api.class,
                "spring.datasource.generate-unique-name=true",
                "spring.jpa.open-in-view=true")) {
            Books books = app.bean(Books.class);
            books.save(book(1, "first"));

            app.get("/rename").isProblem(422, "rule_violated");

            assertThat(books.findAll())
                    .extracting(book -> book.title)
                    .containsExactlyInAnyOrder("first", "rule_violated");
        }
    }
}
