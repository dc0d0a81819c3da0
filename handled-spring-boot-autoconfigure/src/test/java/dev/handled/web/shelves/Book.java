package dev.handled.web.shelves;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.validation.constraints.NotBlank;

@Entity
public class Book {

    @Id
    public Long id;

    @NotBlank
    public String title;

    @ManyToOne
    public Book sequel;
}
