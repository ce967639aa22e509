// Server is what bench/build-time builds: a small HTTP service that speaks JSON.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"net/http"
	"strconv"
	"sync"
	"time"
)

const greeting = "hello"

type note struct {
	ID      int       `json:"id"`
	Text    string    `json:"text"`
	Created time.Time `json:"created"`
}

type store struct {
	mu    sync.Mutex
	notes []note
}

func (s *store) add(w http.ResponseWriter, r *http.Request) {
	var n note
	if err := json.NewDecoder(r.Body).Decode(&n); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	n.ID, n.Created = len(s.notes), time.Now()
	s.notes = append(s.notes, n)
	reply(w, n)
}

func (s *store) get(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	id, err := strconv.Atoi(r.PathValue("id"))
	if err != nil || id < 0 || id >= len(s.notes) {
		http.NotFound(w, r)
		return
	}
	reply(w, s.notes[id])
}

func reply(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(value); err != nil {
		log.Print(err)
	}
}

func main() {
	address := flag.String("listen", "", "the address to serve at; with none, print the greeting and exit")
	flag.Parse()
	if *address == "" {
		fmt.Println(greeting)
		return
	}
	var s store
	http.HandleFunc("POST /notes", s.add)
	http.HandleFunc("GET /notes/{id}", s.get)
	log.Fatal(http.ListenAndServe(*address, nil))
}
