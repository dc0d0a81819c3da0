package dev.handled.handles.data.shelves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.property.Violation;
import dev.handled.testing.App;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.transaction.support.TransactionTemplate;

/** The manual's recipes for JPA, on a real database. */
class JpaRecipesTest {

    private static App start(Object... recipes) {
        return App.start(
                null,
                Stream.concat(
                                Stream.of(
                                        App.With.DATA,
                                        Books.Setup.class,
                                        "spring.datasource.generate-unique-name=true"),
                                Arrays.stream(recipes))
                        .toArray());
    }

    private static Book book(long id, String title, Book sequel) {
        Book book = new Book();
        book.id = id;
        book.title = title;
        book.sequel = sequel;
        return book;
    }

    private static List<String> answers(App app) {
        Books books = app.bean(Books.class);
        EntityManager entities = app.bean(EntityManager.class);
        TransactionTemplate transaction = app.bean(TransactionTemplate.class);
        books.save(book(1, "first", books.save(book(2, "second", null))));
        return Stream.<Runnable>of(
                        () -> Hibernate.initialize(books.getReferenceById(7L)),
                        () -> entities.createQuery("from Book where id = 7").getSingleResult(),
                        () -> app.bean(JdbcTemplate.class)
                                .queryForObject("select id from book where id = 7", Long.class),
                        () -> {
                            throw EntityManagerFactoryUtils.convertJpaAccessExceptionIfPossible(
                                    new EntityNotFoundException());
                        },
                        () -> books.deleteById(2L),
                        () -> books.save(book(3, "", null)),
                        () -> app.bean(JdbcTemplate.class).update("insert into book (id, title) values (1, 'again')"))
                .map(work -> Outcome.of(
                        app.bean(HandleRegistry.class),
                        catchThrowable(() -> transaction.executeWithoutResult(status -> work.run()))))
                .map(outcome -> outcome.code()
                        + outcome.violations().stream().map(Violation::name).collect(Collectors.joining()))
                .toList();
    }

    @Test
    void eachChangesOnlyWhatItIsFor() {
        try (App plain = start();
                App missing = start(Manual.settings("NoResultException"), Manual.beans("still_referenced"));
                App atCommit = start(Manual.settings("RollbackException"))) {
            assertThat(answers(plain))
                    .containsExactly(
                            "internal",
                            "internal",
                            "internal",
                            "internal",
                            "internal",
                            "invalid_input/title",
                            "already_exists");
            assertThat(answers(missing))
                    .containsExactly(
                            "not_found",
                            "not_found",
                            "not_found",
                            "not_found",
                            "still_referenced",
                            "invalid_input/title",
                            "already_exists");
            assertThat(answers(atCommit))
                    .containsExactly(
                            "internal", "internal", "internal", "internal", "internal", "internal", "already_exists");
        }
    }
}
