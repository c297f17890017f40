package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// lexicon has a line for each word that headers are matched by, with its synonyms in
// English and some other languages. Words that are run together, as in "maxweight" or
// "Lieferzeit", need no line of their own. A phrase such as "not before" is written as one word.
//
//nolint:misspell // Several languages.
var lexicon = table.NewLexicon(`
	id ids identifier uuid
	no nr num number nummer numero nro index idx 编号 序号 номер
	code ref reference referenz codigo codice cd
	name names nom nombre naam nome nama nazwa название 名称 title label bezeichnung ad adi namn navn имя nm
	customer customers cust client clients kunde kunden klant cliente clientes consignee recipient receiver account company buyer firma klient kund odbiorca musteri pelanggan клиент 客户
	place stop location loc site store shop outlet branch point destination dest standort filiale punto tienda
	node nodes nodo
	order orders job jobs task tasks shipment consignment auftrag auftrags bestell bestellung commande pedido ordine zamowienie siparis заказ 订单 ord
	delivery deliver drop dropoff ship shipping liefer lieferung livraison entrega levering consegna receiving goodsin anlieferung annahme warenannahme dostawy dostawa teslimat pengiriman leverans доставки доставка 配送 dlv deliv
	type kind role class category typ tipo categoria тип 类型
	depot depots warehouse hub dc lager entrepot almacen deposito magazijn magazzino depo gudang magazyn склад 仓库 配送中心
	home base origin source

	lat latitude breite breitengrad latitud breedtegraad latitudine enlem lintang широта 纬度 緯度 szerokosc szerokoscgeograficzna breddgrad
	lon lng long longitude lange langengrad longitud lengtegraad longitudine boylam bujur долгота 经度 経度 długosc długoscgeograficzna langdgrad
	x easting
	y northing
	coordinates coordinate coord coords koordinaten coordenadas coordonnees position pos gps geo geometry wkt geolocation координаты

	demand demands bedarf demande demanda vraag domanda talep permintaan zapotrzebowanie popyt спрос 需求量 需求
	quantity quantities qty qte menge quantite cantidad quantidade quantita aantal hoeveelheid miktar jumlah ilosc количество 数量
	amount load cargo size ladung charge carga amt
	loads
	unit units uom einheit einheiten unidad unidades
	each
	weight weights wt wgt mass gewicht poids peso berat waga вес 重量 agırlık agirlik vikt vægt vekt hmotnost masa massa масса
	volume vol cube cubic volumen inhoud objetosc hacim volym объем 体积
	count anzahl nb cnt howmany fleetsize
	capacity cap capacities kapazitat capacite capacidad capaciteit capacidade capacita kapasite kapasitas pojemnosc вместимость 容量 spaces positions posti places plazas space carries carrying
	payload nutzlast zuladung laadvermogen chargeutile cargautil portata ładownosc maxlast грузоподъемность 载重 载重量
	max maximum maximal maximale maximo maxima limit largest biggest
	minimum min mindest minimo

	time t times zeit zeiten tijd temps tiempo tempo heure hora ora horario orario horaire horaires horaria uhrzeit tijden czas godziny tid waktu jam saat время 时间 時間 tm ts epoch unix
	window windows tw slot slots timeframe fenster venster fenetre creneau ventana janela finestra appointment franja plage fascia okno окно 时间窗 wndw
	start starts begin beginn from after von ab desde vanaf debut inicio inizio dalle departure signon clockin depart leave leaves abfahrt salida vertrek fran fra mulai начало 开始 strt onduty
	earliest early fruhestens notbefore notearlierthan noearlierthan erken 最早 нераньше неранее
	ready
	open opens opening offnungs geoffnet ouverture apertura buka
	end ends finish until till by before ende bis hasta fin fim fine eind tot alle signoff clockout ate selesai конец 结束 offduty
	to
	latest late due deadline spatestens notafter notlaterthan nolaterthan cutoff gec 最晚 最迟 непозднее непозже
	close closes closing fermeture cierre chiusura tutup
	not non
	closed shut geschlossen gesloten ferme cerrado chiuso fechado blackout nodelivery nodeliveries
	onsite atsite droptime vorort surplace
	arrival arrive eta mustarrive приезда прибытия
	release released earliestdispatch
	date day dates datum fecha jour dia weekday wochentag liefertag
	monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun weekend montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi lunes martes miercoles jueves viernes sabado maandag dinsdag woensdag donderdag vrijdag zaterdag
	daily tages
	hourly
	service servicing svc servicio servico servizio dwell handling atendimento atencion stand halte obsługi layanan servis обслуживания 服务
	unloading unload offload offloading entlade entladung ablade dechargement descarga scarico lostijd tipping tiptime rozładunku rozładunek lossen bongkar разгрузки 卸货 tip discharge pump pumping выгрузки
	loading belade beladung chargement laadtijd погрузки
	duration dauer duree duracion duur durata suresi durasi
	length
	timestamp
	1 first morning am 1st
	2 second afternoon pm alternative alt 2nd backup b
	3 third 3rd

	visits visit deliveries drops stops stopps besuche paradas calls arrets fermate
	split splits splittable splitting divisible partial partials teillieferung teilbar deellevering
	whole nosplit nosplits nosplitting donotsplit notsplittable nonsplittable unsplittable indivisible nopartial nopartials shipcomplete singledrop singledelivery unteilbar
	penalty penalties penalidade penalizacion penalite strafkosten
	unserved undelivered missed skip
	priority prio urgency urgent importance prioritat prioridad priorite prioriteit prioridade priorita vip rank rush tier critical mandatory optional mustdeliver mustserve prize dringend sla express
	skills skill equipment features capabilities capability tags
	needs need requires require required requirements requirement requiere
	has
	allowed allow permitted eligible compatible only can ok erlaubt erlaubte zulassige nur permitido permitidos autorise autorises toegestaan suitable
	excluded exclude forbidden banned prohibited
	pickup pickups pick collection collections collect backhaul abholung abhol recogida empties leergut returns uplift pu retoure retouren ruckgabe ruckholung devolucion devoluciones devolucao coleta ophalen ramassage collecte enlevement ritiro odbior inbound ruckladung haulaway takeback
	return back retour retorno returnsto
	roundtrip
	compartment compartments kammer kammern compartiment compartiments compartimento compartimentos scomparto pot pots chamber chambers comp
	tank tanks

	vehicle truck van lorry car veh fahrzeug lkw vehiculo vehicule veiculo veicolo camion voertuig wagen mezzo pojazd fordon kendaraan arac автомобиль 车辆 hgv tanker tipper
	vehicles trucks vans lorries fleet fahrzeuge vehiculos vehicules veiculos voertuigen flotte flota fuhrpark
	plate registration reg kennzeichen kenteken placa matricula
	driver drivers fahrer chauffeur conductor courier
	available availability avail active enabled verfugbar disponible einsatzbereit
	unavailable notavailable inactive offroad offtheroad outofservice outofuse vor
	status estado statut stato situacao condition
	dropped cancelled canceled onhold storniert cancelado annule include included selected
	fixed fix fijo fixe vaste startup activation hire rental
	cost costs rate kosten cout costo coste custo wage eur euro usd gbp chf inr cst fee satz lohn
	variable running
	trips trip tours rounds runs touren fahrten viajes ritten turns rotations rotation tournees umlaufe viagens viaggi routes journeys waves
	reload reloads reloading multitrip multipletrips nachladen
	turnaround
	route tour
	oneway
	shift work working duty schicht arbeits turno dienst jornada
	break breaks lunch rest pause pauze pausa descanso meal mittag mittags pausen almuerzo comida dejeuner pranzo almoco
	distance distances dist strecke distancia afstand
	mileage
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
	restriction restrictions restricted constraint constraints rule rules access must temperature temp incompatible narrow bridge lez ulez crew twoman wait waiting setup dock docks bay bays
	sequence seq precedence predecessor successor locked frequency linked stoporder droporder visitorder
	stock inventory supply bestand
	dimension height width depth

	address addr street road city town village zip postcode postal plz country county state province district adresse strasse straße ort stadt adres straat plaats direccion ciudad ville rue endereco indirizzo pincode адрес 地址
	phone tel telephone mobile cell email mail contact telefon telefono telefoon
	note notes comment comments remark remarks instructions instruction description memo info bemerkung hinweis notiz opmerking observaciones
	product products item sku article material commodity produkt artikel producto produit goods

	price value revenue sales profit margin paid payment cod preis precio prix cash
	invoice tracking waybill awb docket rechnung lieferschein factura
	history created placed updated modified actual previous year age odometer
	fuel consumption efficiency economy co emission emissions mpg battery
	tare kerb curb empty gvw gvwr gvm unladen leergewicht gesamtgewicht zgg ptac mma
	gross brutto bruto brut lordo
	model make brand colour color owner
	cents cent ct pence
	period month monthly week weekly annual yearly monat monatlich

	per pro por par je
	of
	the a an in at is for de du del la le der total totals gesamt today requested preferred planned estimated est expected avg average mean media medio moyenne estimado estimada net decimal deg degrees dd wgs utc local up ordered au al di do en uhr acceptable possible
`)

// equipment has the words for what a vehicle may need to have.
var equipment = []string{"crane", "taillift", "lift", "fridge", "frozen", "hazmat", "forklift"}

// vagueWords take their meaning from the words beside them.
var vagueWords = []struct{ word, beside, means, otherwise string }{
	{"length", "shift break service unloading visits place time", "duration", "dimension"},
	{"timestamp", "start end to earliest latest ready open close release window", "time", "history"},
}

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
	// "Nombre" is a name in Spanish, and a count in French.
	if i := slices.Index(p.Words, "name"); i == 0 && strings.HasPrefix(table.Key(header), "nombre") && (p.Has("vehicles", "visits", "trips") || p.Goods().Of != "") {
		p.Words[i] = "count"
	}
	for _, vague := range vagueWords {
		if i := slices.Index(p.Words, vague.word); i >= 0 {
			if p.Words[i] = vague.otherwise; p.Has(strings.Fields(vague.beside)...) {
				p.Words[i] = vague.means
			}
		}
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
	case slices.Contains([]string{"date", "shift", "vehicle", "tag", "dag"}, per):
		return "day"
	default:
		return per
	}
}
