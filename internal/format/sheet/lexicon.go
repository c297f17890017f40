package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// lexicon has a line for each word that headers are matched by, with its synonyms in
// English and some other languages. Words that are run together, as in "maxweight" or
// "Lieferzeit", need no line of their own.
//
//nolint:misspell // Several languages.
var lexicon = table.NewLexicon(`
	id ids identifier uuid
	no nr num number nummer numero nro index idx 编号 序号
	code ref reference referenz codigo codice
	name names nom nombre naam nome nama nazwa название 名称 title label bezeichnung
	customer customers cust client clients kunde kunden klant cliente clientes consignee recipient receiver account company buyer firma
	place stop location loc site store shop outlet branch point destination dest standort filiale punto tienda
	node nodes nodo
	order orders job task shipment consignment auftrag auftrags bestell bestellung commande pedido ordine
	delivery deliver drop dropoff ship shipping liefer lieferung livraison entrega levering consegna
	type kind role class category typ tipo categoria
	depot depots warehouse hub dc lager entrepot almacen deposito magazijn magazzino depo gudang magazyn склад 仓库 配送中心
	home base origin source

	lat latitude breite breitengrad latitud breedtegraad latitudine enlem lintang широта 纬度 緯度
	lon lng long longitude lange langengrad longitud lengtegraad longitudine boylam bujur долгота 经度 経度
	x easting
	y northing
	coordinates coordinate coord coords koordinaten coordenadas coordonnees position pos gps geo geometry wkt geolocation

	demand demands bedarf demande demanda vraag domanda talep permintaan zapotrzebowanie popyt спрос 需求量 需求
	quantity quantities qty qte menge quantite cantidad quantidade quantita aantal hoeveelheid miktar jumlah ilosc количество 数量
	amount load loads cargo size ladung charge carga
	unit units uom einheit einheiten unidad unidades
	each
	weight weights wt wgt mass gewicht poids peso berat waga вес 重量
	volume vol cube volumen inhoud
	count anzahl
	capacity cap capacities kapazitat capacite capacidad capaciteit capacidade capacita kapasite kapasitas pojemnosc вместимость 容量 spaces positions
	payload nutzlast zuladung laadvermogen
	max maximum maximal maximale maximo maxima limit
	minimum min mindest minimo

	time t times zeit zeiten tijd temps tiempo tempo heure hora ora horario
	window windows tw slot slots timeframe fenster venster fenetre creneau ventana janela finestra appointment
	start starts begin beginn from after von ab desde vanaf debut inicio inizio dalle departure
	earliest early fruhestens
	ready
	open opens opening offnungs ouverture apertura
	end ends finish until till by before ende bis hasta fin fim fine eind tot alle
	to
	latest late due deadline spatestens
	close closes closing fermeture cierre chiusura
	not
	arrival arrive
	release released
	date day dates datum fecha jour dia
	daily
	hourly
	service servicing svc servicio servico servizio dwell handling atendimento atencion
	unloading unload offload offloading entlade entladung ablade dechargement descarga scarico lostijd
	loading belade beladung chargement laadtijd
	duration length dauer duree duracion duur durata
	1 first morning am
	2 second afternoon pm alternative alt
	3 third

	visits visit deliveries drops stops stopps besuche paradas
	split splits splittable splitting divisible
	penalty penalties penalidade penalizacion penalite strafkosten
	unserved undelivered missed skip
	priority prio urgency urgent importance prioritat prioridad priorite prioriteit prioridade priorita vip
	skills skill equipment features capabilities capability tags
	needs need requires require required requirements requirement requiere
	has
	allowed allow permitted eligible compatible only can
	excluded exclude forbidden banned prohibited
	pickup pickups pick collection collections collect backhaul abholung abhol recogida empties leergut returns
	return back roundtrip
	compartment compartments kammer kammern compartiment compartimento

	vehicle truck van lorry car veh fahrzeug lkw vehiculo vehicule veiculo veicolo camion voertuig wagen
	vehicles trucks vans lorries fleet fahrzeuge vehiculos vehicules veiculos voertuigen flotte flota fuhrpark
	plate registration reg kennzeichen kenteken placa matricula
	driver drivers fahrer chauffeur conductor courier
	available availability avail active enabled verfugbar disponible
	status
	fixed fix fijo fixe vaste
	cost costs rate kosten cout costo coste custo wage eur euro usd gbp chf inr
	variable running
	trips trip tours rounds runs touren fahrten viajes ritten
	reload reloads reloading multitrip
	route tour
	oneway
	shift work working duty schicht arbeits turno dienst
	break breaks lunch rest pause pauze pausa descanso
	distance distances dist strecke distancia afstand
	range reichweite autonomy autonomia autonomie actieradius
	speed velocity geschwindigkeit velocidad vitesse snelheid velocidade
	factor multiplier

	crane hiab kran grua grue
	taillift liftgate tailgate hebebuhne laadklep hayon
	lift
	tail
	fridge refrigerated refrigeration reefer chilled cooled cooling cold kuhlung
	frozen freezer
	hazmat adr hazardous dangerous gefahrgut
	forklift moffett stapler
	restriction restrictions restricted constraint constraints rule rules access must temperature temp incompatible
	sequence seq precedence predecessor successor locked frequency
	dimension height width depth

	address addr street road city town village zip postcode postal plz country county state province district adresse strasse straße ort stadt adres straat plaats direccion ciudad ville rue endereco indirizzo pincode
	phone tel telephone mobile cell email mail contact telefon telefono telefoon
	note notes comment comments remark remarks instructions instruction description memo info bemerkung hinweis notiz opmerking observaciones
	product products item sku article material commodity produkt artikel producto produit

	price value revenue sales invoice profit margin paid payment cod preis precio prix
	history created placed updated modified actual timestamp eta previous year age odometer mileage
	fuel consumption efficiency economy co emission emissions mpg
	tare kerb curb empty gvw gvwr
	model make brand colour color owner
	cents cent ct pence

	per pro por par
	of
	the a an in at is for de du del la le der total totals gesamt today requested preferred planned estimated est expected avg average mean media medio moyenne estimado estimada net gross decimal deg degrees dd wgs utc local up ordered
`)

// equipment has the words for what a vehicle may need to have.
var equipment = []string{"crane", "taillift", "lift", "fridge", "frozen", "hazmat", "forklift"}

// currencies are the signs that make a header one of money.
var currencies = strings.NewReplacer("€", " cost ", "$", " cost ", "£", " cost ", "¥", " cost ", "₹", " cost ")

// readHeader takes a header apart, and adds a word for what its units say, so that
// "Max (kg)" can be matched as "max goods" and "€/km" as "cost per-distance".
func readHeader(header string) table.Phrase {
	p := lexicon.Read(currencies.Replace(header))
	add := func(word string) {
		if !p.Has(word) {
			p.Words = append(p.Words, word)
		}
	}
	if i := slices.Index(p.Words, "no"); i >= 0 && (p.Has("of") || i == 0 && p.Has("vehicles", "visits", "trips") || p.Goods().Of != "" && (i == 0 || strings.HasSuffix(p.Units[0], "s"))) {
		p.Words[i] = "count"
	}
	p.Words = slices.DeleteFunc(p.Words, func(word string) bool { return word == "the" || word == "of" || word == "per" })
	// "Package weight" counts no packages, though "Volume (pallets)" does.
	p.Units = slices.DeleteFunc(p.Units, func(spelling string) bool {
		unit, _ := text.UnitNamed(spelling)
		isHolder := unit.IsCounted() && (p.Has("weight") || p.Has("volume") && !strings.HasSuffix(spelling, "s"))
		if isHolder && p.Per == "" {
			p.Aside = append(p.Aside, spelling)
		}
		return isHolder
	})
	for _, spelling := range p.Units {
		switch unit, _ := text.UnitNamed(spelling); {
		case unit.Of.IsGoods() && unit.Of != p.Goods().Of:
			add("two-measures")
		case unit.Of.IsGoods():
			add("goods")
		case len(spelling) > 1 || len(p.Words) == 0:
			add(string(unit.Of))
		}
	}
	if p.Per != "" {
		add("per-" + perWhat(p.Per))
	}
	return p
}

func perWhat(per string) string {
	unit, isUnit := text.UnitNamed(per)
	switch {
	case isUnit && unit.Of.IsGoods(), slices.Contains([]string{"unit", "each", "product", "quantity", "amount", "demand"}, per):
		return "goods"
	case isUnit:
		return string(unit.Of)
	case slices.Contains([]string{"place", "delivery", "visits", "customer"}, per):
		return "stop"
	case slices.Contains([]string{"date", "shift", "vehicle"}, per):
		return "day"
	default:
		return per
	}
}
