package dev.handled.comparison.slice;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.graphql.test.autoconfigure.GraphQlTest;
import org.springframework.graphql.test.tester.GraphQlTester;

@GraphQlTest(properties = "handled.graphql.enabled=true")
class GraphQlSliceTest {

    @Test
    void theSliceFindsAHandleComponent(@Autowired GraphQlTester graphQl) {
        graphQl.document("{bug}")
                .execute()
                .errors()
                .satisfy(errors -> assertThat(errors)
                        .singleElement()
                        .satisfies(error -> assertThat(error.getExtensions()).containsEntry("code", "not_found")));
    }
}
