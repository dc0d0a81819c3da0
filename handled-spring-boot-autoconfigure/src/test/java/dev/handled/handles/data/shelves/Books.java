package dev.handled.handles.data.shelves;

import java.util.List;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.JpaSpecificationExecutor;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;

public interface Books extends JpaRepository<Book, Long>, JpaSpecificationExecutor<Book> {

    List<Book> findByTitleNotNull(Pageable page);

    @Query("select b from Book b")
    List<Book> written(Pageable page);

    @Query(value = "select * from book", nativeQuery = true)
    List<Book> inSql(Pageable page);

    @Query(value = "select missing, title from book", nativeQuery = true)
    List<Book> broken(Pageable page);

    @EntityScan(basePackageClasses = Book.class)
    @EnableJpaRepositories(basePackageClasses = Book.class)
    class Setup {}
}
